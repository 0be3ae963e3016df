package dev.portfolio.internal.model.io.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.portfolio.internal.model.InputException;
import java.nio.charset.Charset;
import java.util.regex.Pattern;

/** Refuses a text file at its first NUL character, piece by piece, so that the rest need not be read. */
final class NulCheck {
    /** How gzip, other archives, a binary .sol file and a binary .nl file begin. Their readers judge them. */
    private static final Pattern BINARY = Pattern.compile(
            "(?s)\\x1f\\x8b|PK\\x03|BZh\\d1AY|.7zXZ|\\(\\xb5/\\xfd|.{4}binary|[bzh]\\d[^\\n]*\\n *\\d+ +\\d+ +\\d+");

    private static final int SAMPLE = 512;

    private final String name;
    private boolean begun;
    private boolean binary;

    /** The bytes of one character, and how many of the current one have been seen. */
    private int width = 1;

    private int seen;
    private int bits;
    private long line = 1;

    NulCheck(String name) {
        this.name = name;
    }

    /** Takes the next bytes. The first piece tells the encoding, so it must not be a short part of a longer file. */
    void accept(byte[] bytes, int length) {
        if (!begun) {
            begun = true;
            binary = BINARY.matcher(new String(bytes, 0, Math.min(length, SAMPLE), ISO_8859_1))
                    .lookingAt();
            Charset wide = length < 2 ? null : TextFiles.wideCharset(bytes);
            width = wide == null ? 1 : wide.name().startsWith("UTF-32") ? 4 : 2;
        }
        for (int at = 0; at < length && !binary; at++) {
            bits |= bytes[at];
            if (++seen == width) {
                if (bits == 0) {
                    throw new InputException(name + ", line " + line + ": there is a NUL byte, which no text holds."
                            + " The file is damaged, or not a text file. Copy or write it again.");
                }
                line += bits == '\n' ? 1 : 0;
                seen = 0;
                bits = 0;
            }
        }
    }
}
