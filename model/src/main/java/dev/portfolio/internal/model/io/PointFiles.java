package dev.portfolio.internal.model.io;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import dev.portfolio.internal.model.io.nl.BinarySolReader;
import dev.portfolio.internal.model.io.nl.TextSolReader;
import dev.portfolio.internal.model.io.solution.PointJson;
import dev.portfolio.internal.model.io.solution.PointTable;
import dev.portfolio.internal.model.io.solution.PointXml;
import dev.portfolio.internal.model.io.solution.SavedPoint;
import dev.portfolio.internal.model.io.solution.SolverListing;
import dev.portfolio.internal.model.io.solution.SolverSolution;
import dev.portfolio.internal.model.io.text.Gzip;
import dev.portfolio.internal.model.io.text.TextFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;

/** Reads a point from any file that users save one in. The content decides the format, not the name. */
public final class PointFiles {
    private static final Pattern COLOUR = Pattern.compile("\\e\\[[0-9;]*[mK]");

    private PointFiles() {}

    public static SavedPoint read(Path file, Model model) {
        return parse(file.toString(), TextFiles.readBytes(file), model);
    }

    /** Like {@link #read}, for a file's content. The name is for messages. */
    public static SavedPoint parse(String name, byte[] content, Model model) {
        byte[] bytes = Gzip.unpack(name, content);
        if (BinarySolReader.recognises(bytes)) {
            return new SavedPoint(new BinarySolReader(name, bytes).read(model), List.of());
        } else if (bytes.length > 3 && bytes[0] == 'P' && bytes[1] == 'K' && bytes[2] == 3) {
            throw new InputException(name + " is a workbook or a zip archive. Save the sheet as CSV.");
        }
        // A listing that was copied from a terminal or a page has colour codes and fixed blanks.
        String text = COLOUR.matcher(TextFiles.decode(bytes)).replaceAll("");
        if (text.isBlank()) {
            throw new InputException(name + " is empty. Give a .sol file, or lines of a name and a value.");
        } else if (PointJson.recognises(text)) {
            return new PointJson(name, model).read(text);
        } else if (PointXml.recognises(text)) {
            return PointXml.read(name, text, model);
        }
        List<String> lines = List.of(text.split("\n", -1));
        List<String> stripped = SolverSolution.withoutHighsSections(
                lines.stream().map(String::strip).toList());
        if (stripped.contains("Options")) {
            return new SavedPoint(new TextSolReader(name, stripped).read(model), List.of());
        }
        return SolverListing.read(
                        name,
                        stripped.stream()
                                .map(line -> line.replace('\u00a0', ' ')
                                        .replace('\u2013', '-')
                                        .strip())
                                .toList(),
                        model)
                .orElseGet(() -> SolverSolution.recognises(stripped)
                        ? SolverSolution.read(name, stripped, model)
                        : new PointTable(name, model).read(lines));
    }
}
