package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.nl.NlOrder;
import dev.portfolio.internal.model.io.nl.NlText;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.BitSet;

/** Writes a model as a text .nl file. The file has its own {@link #order()} of variables and rows. */
public final class NlWriter {
    private final Model model;
    private final NlText content;

    public NlWriter(Model model) {
        this.model = model;
        content = new NlText(model);
    }

    /** Writes a model, and returns where its variables went. */
    public static NlOrder write(Model model, Appendable out) throws IOException {
        NlWriter writer = new NlWriter(model).forOtherTools();
        writer.content.writeTo(out);
        return writer.order();
    }

    /** Refuses ordered sets that overlap: only we read those from a .nl file, and other tools would drop them unannounced. */
    public NlWriter forOtherTools() {
        BitSet taken = new BitSet();
        for (Model.OrderedSet set : model.orderedSets()) {
            for (int j : set.members()) {
                if (taken.get(j)) {
                    throw new InputException("A .nl file cannot hold " + model.variableName(j)
                            + " in two ordered sets. Add a copy of it, tied to it by an equation.");
                }
                taken.set(j);
            }
        }
        return this;
    }

    public NlOrder order() {
        return content.order();
    }

    /** Returns the file with its names, as if it had been read. */
    public NlSource toSource(String name) {
        StringBuilder text = new StringBuilder();
        try {
            content.writeTo(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return NlSource.of(name, text.toString().getBytes(UTF_8)).withNames(content.columnText(), content.rowText());
    }

    /** Writes a .nl file, and a .col and a .row file beside it. */
    public void save(Path file) {
        NlSource source = forOtherTools().toSource(String.valueOf(file.getFileName()));
        TextFiles.write(file, source.bytes());
        TextFiles.write(file.resolveSibling(source.stem() + ".col"), source.columnText());
        TextFiles.write(file.resolveSibling(source.stem() + ".row"), source.rowText());
    }
}
