package dev.portfolio.internal.model.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A .nl file with a sound header, its names and the choice of objective: all that is needed to get the same {@link
 * Model} in another process. Immutable; nobody changes its bytes.
 */
public final class NlSource {
    private final String name;
    private final byte[] bytes;
    private final NlHeader header;
    private final int objective;
    private final String columnText;
    private final String rowText;

    private NlSource(String name, byte[] bytes, NlHeader header, int objective, String columnText, String rowText) {
        this.name = name;
        this.bytes = bytes;
        this.header = header;
        this.objective = objective;
        this.columnText = columnText;
        this.rowText = rowText;
    }

    /** Reads a file, and the .col and .row files beside it if there are any. */
    public static NlSource read(Path file) {
        byte[] content = TextFiles.readBytes(file);
        NlSource source = of(String.valueOf(file.getFileName()), content);
        return source.withNames(
                readIfPresent(file.resolveSibling(source.stem().concat(".col"))),
                readIfPresent(file.resolveSibling(source.stem().concat(".row"))));
    }

    /** Takes a file's content, gzipped or not, in any encoding. The name is for messages. */
    public static NlSource of(String name, byte[] content) {
        try {
            byte[] bytes = narrow(Gzip.unpack(name, content));
            NlHeader header = new NlHeader(name, bytes);
            return new NlSource(name, bytes, header, Math.min(1, header.objectives()), "", "");
        } catch (OutOfMemoryError e) {
            throw Limits.outOfMemory(name);
        }
    }

    /** Chooses an objective as AMPL's {@code objno} does: 1 is the first, and 0 is none. */
    public NlSource withObjective(int objno) {
        if (objno < 0 || objno > Math.max(1, header.objectives())) {
            throw new InputException(name + " has no objective number " + objno + ": it has " + header.objectives()
                    + ". Count from 1, or give 0 for none.");
        }
        return new NlSource(name, bytes, header, Math.min(objno, header.objectives()), columnText, rowText);
    }

    /** Takes the texts of a .col and a .row file. Either may be empty. */
    public NlSource withNames(String columns, String rows) {
        return new NlSource(name, bytes, header, objective, columns, rows);
    }

    public String name() {
        return name;
    }

    /** Returns the name without {@code .nl} and {@code .gz}. */
    public String stem() {
        return without(without(name, ".gz"), ".nl");
    }

    /** Returns the file, unpacked and without a byte-order mark. */
    public byte[] bytes() {
        return bytes;
    }

    public NlHeader header() {
        return header;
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

    /** Returns a sentence for each file of names that does not fit the model, and is not used. */
    public List<String> warnings() {
        return Stream.of(NameFile.columns(this), NameFile.rows(this))
                .flatMap(file -> file.warning(stem()).stream())
                .toList();
    }

    /** Reads the whole model, anew each time. */
    public Model parse() {
        try {
            return new NlReader(this).read();
        } catch (OutOfMemoryError e) {
            // All that the reader held is garbage by now.
            throw Limits.outOfMemory(name);
        }
    }

    private static String without(String text, String ending) {
        return text.toLowerCase(Locale.ROOT).endsWith(ending)
                ? text.substring(0, text.length() - ending.length())
                : text;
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
