package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.amendment.AmendedModel;
import dev.portfolio.internal.model.amendment.Amendment;
import dev.portfolio.internal.model.io.lp.LpReader;
import dev.portfolio.internal.model.io.lp.LpSolveReader;
import dev.portfolio.internal.model.io.mps.MpsReader;
import dev.portfolio.internal.model.io.nl.NameFile;
import dev.portfolio.internal.model.io.nl.NlHeader;
import dev.portfolio.internal.model.io.nl.NlReader;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.text.Gzip;
import dev.portfolio.internal.model.io.text.Limits;
import dev.portfolio.internal.model.io.text.ModelInput;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.model.util.Sha256;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A model file of any {@link ModelFormat}, its names and the choice of objective: all that is needed to get the same {@link Model} again. Immutable; nobody changes its bytes.
 */
public final class NlSource {
    private final String name;

    /** As it was given, before any unpacking. */
    private final byte[] file;

    private final byte[] bytes;
    private final ModelFormat format;

    /** Only a .nl file has one, and it is sound. */
    private final @Nullable NlHeader header;

    private final int objective;
    private final String columnText;
    private final String rowText;
    private final Amendment amendment;

    /** Known once this or any other source of the same file has been parsed. */
    private final AtomicReference<@Nullable List<String>> readersWarnings;

    private NlSource(
            String name,
            byte[] file,
            byte[] bytes,
            ModelFormat format,
            @Nullable NlHeader header,
            int objective,
            String columnText,
            String rowText,
            Amendment amendment,
            AtomicReference<@Nullable List<String>> readersWarnings) {
        this.readersWarnings = readersWarnings;
        this.name = name;
        this.file = file;
        this.bytes = bytes;
        this.format = format;
        this.header = header;
        this.objective = objective;
        this.columnText = columnText;
        this.rowText = rowText;
        this.amendment = amendment;
    }

    /** Reads a file, and the .col and .row files beside a .nl file if there are any. */
    public static NlSource read(Path file) {
        byte[] content = TextFiles.readBytes(file);
        NlSource source = of(String.valueOf(file.getFileName()), content);
        return source.header == null
                ? source
                : source.withNames(
                        readIfPresent(file.resolveSibling(source.stem().concat(".col"))),
                        readIfPresent(file.resolveSibling(source.stem().concat(".row"))));
    }

    /** Takes a file's content, gzipped or not, in any encoding. The name is for messages. */
    public static NlSource of(String name, byte[] content) {
        try {
            byte[] bytes = narrow(Gzip.unpack(name, content));
            ModelFormat format = ModelFormat.of(bytes);
            if (format != ModelFormat.NL) {
                return new NlSource(
                        name, content, bytes, format, null, 1, "", "", Amendment.NONE, new AtomicReference<>());
            }
            NlHeader header = new NlHeader(name, bytes);
            return new NlSource(
                    name,
                    content,
                    bytes,
                    format,
                    header,
                    Math.min(1, header.objectives()),
                    "",
                    "",
                    Amendment.NONE,
                    new AtomicReference<>());
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }

    /** Chooses an objective as AMPL's {@code objno} does: 1 is the first, and 0 is none. */
    public NlSource withObjective(int objno) {
        input(objno, new ArrayList<>()).requireObjectiveAmong(header == null ? Integer.MAX_VALUE : header.objectives());
        int chosen = header == null ? objno : Math.min(objno, header.objectives());
        return new NlSource(name, file, bytes, format, header, chosen, columnText, rowText, amendment, readersWarnings);
    }

    /** Takes the texts of a .col and a .row file. Either may be empty. */
    public NlSource withNames(String columns, String rows) {
        return new NlSource(name, file, bytes, format, header, objective, columns, rows, amendment, readersWarnings);
    }

    /** Makes {@link #parse} give the {@link AmendedModel}. */
    public NlSource amended(Amendment value) {
        return new NlSource(name, file, bytes, format, header, objective, columnText, rowText, value, readersWarnings);
    }

    public String name() {
        return name;
    }

    /** Returns the name without endings such as {@code .nl} and {@code .gz}. */
    public String stem() {
        return ModelFormat.stem(name);
    }

    /** Returns the file, unpacked and without a byte-order mark. */
    public byte[] bytes() {
        return bytes;
    }

    /** Returns the file as it was given. */
    public byte[] file() {
        return file;
    }

    /** Returns what {@code sha256sum} prints for the file. */
    public String sha256() {
        return Sha256.hex(file);
    }

    public ModelFormat format() {
        return format;
    }

    /** Returns the header of a .nl file. */
    public Optional<NlHeader> header() {
        return Optional.ofNullable(header);
    }

    /** Returns the {@code objno}. */
    public int objective() {
        return objective;
    }

    public String columnText() {
        return columnText;
    }

    public String rowText() {
        return rowText;
    }

    /** Returns a sentence for each file of names that is not used, and for what the reader of an LP or MPS file passed over or assumed. */
    public List<String> warnings() {
        if (header == null) {
            if (readersWarnings.get() == null) {
                parse();
            }
            return Objects.requireNonNull(readersWarnings.get());
        }
        return header().stream()
                .flatMap(known -> Stream.of(NameFile.columns(known, columnText), NameFile.rows(known, rowText)))
                .flatMap(file -> file.warning(stem()).stream())
                .toList();
    }

    /** Reads the whole model, anew each time. */
    public Model parse() {
        Model model = parse(objective);
        return amendment.isEmpty()
                ? model
                : new AmendedModel(model, amendment, objno -> objno == objective ? model : parse(objno)).model();
    }

    private Model parse(int objno) {
        try {
            List<String> warnings = new ArrayList<>();
            ModelInput input = input(objno, warnings);
            Model model =
                    switch (format) {
                        case NL -> new NlReader(input, header().orElseThrow()).read();
                        case LP ->
                            ModelFormat.isForLpSolve(bytes)
                                    ? new LpSolveReader(input).read()
                                    : new LpReader(input).read();
                        case MPS -> MpsReader.read(input);
                    };
            readersWarnings.set(List.copyOf(warnings));
            return model;
        } catch (OutOfMemoryError e) {
            // All that the reader held is garbage by now.
            throw Limits.outOfMemory(name);
        }
    }

    /** Counts the nonlinear rows of the model that was parsed from this, without compiling them. */
    public int nonlinearRows(Model model) {
        return header != null
                ? Math.min(model.constraints().size(), header.nonlinearConstraints())
                : (int) model.constraints().stream()
                        .filter(row -> QuadraticModel.isNonlinear(row.body()))
                        .count();
    }

    /** Returns the model as a .nl file, for a tool that reads no other. A conversion reorders variables and rows. */
    public NlSource asNl() {
        return format == ModelFormat.NL
                ? this
                : new NlWriter(parse()).forOtherTools().toSource(stem() + ".nl");
    }

    private ModelInput input(int objno, List<String> warnings) {
        return new ModelInput(name, bytes, objno, columnText, rowText, warnings::add);
    }

    private static String readIfPresent(Path file) {
        return Files.isRegularFile(file) ? TextFiles.read(file) : "";
    }

    private static byte[] narrow(byte[] bytes) {
        if (TextFiles.wideCharset(bytes) != null) {
            return TextFiles.decode(bytes).getBytes(UTF_8);
        }
        boolean marked =
                bytes.length >= 3 && bytes[0] == (byte) 0xEF && bytes[1] == (byte) 0xBB && bytes[2] == (byte) 0xBF;
        return marked ? Arrays.copyOfRange(bytes, 3, bytes.length) : bytes;
    }
}
