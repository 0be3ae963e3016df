package dev.portfolio.internal.model.io.text;

import dev.portfolio.internal.model.InputException;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;

/** Unpacks gzip, and refuses a bomb before it takes any memory. */
public final class Gzip {
    /** Up to this size, anything is unpacked. */
    private static final int SMALL = 16 << 20;

    /** Models shrink by a factor of 3 to 30, since their indices keep changing. A bomb shrinks by about 1000. */
    private static final long LARGEST_RATIO = 200;

    private static final int BUFFER = 1 << 16;

    private Gzip() {}

    /** Returns the bytes themselves if they are not gzipped. Text with a NUL byte is refused. */
    public static byte[] unpack(String name, byte[] bytes) {
        if (bytes.length < 2 || bytes[0] != 0x1F || bytes[1] != (byte) 0x8B) {
            new NulCheck(name).accept(bytes, bytes.length);
            return bytes;
        }
        try (InputStream in = open(bytes)) {
            NulCheck check = new NulCheck(name);
            byte[] start = in.readNBytes(SMALL);
            check.accept(start, start.length);
            if (start.length < SMALL) {
                return start;
            }
            byte[] all = new byte[measure(name, in, check, LARGEST_RATIO * bytes.length)];
            try (InputStream again = open(bytes)) {
                again.readNBytes(all, 0, all.length);
            }
            return all;
        } catch (IOException e) {
            String fault = e instanceof EOFException ? "truncated" : "damaged";
            throw new InputException(name + " is a " + fault + " gzip file. Copy or compress it again.", e);
        }
    }

    /** Returns the whole size of a stream of which {@link #SMALL} bytes have been read. */
    private static int measure(String name, InputStream in, NulCheck check, long plausible) throws IOException {
        byte[] scratch = new byte[BUFFER];
        long size = SMALL;
        for (int read = 0; read >= 0 && size <= Limits.BYTES; read = in.read(scratch)) {
            size += read;
            check.accept(scratch, read);
            if (size > plausible) {
                throw new InputException(name + " unpacks to over " + LARGEST_RATIO
                        + " times its size, which is the limit. If it really is a model, unpack it first.");
            }
        }
        Limits.requireBytes(name, size);
        return (int) size;
    }

    private static InputStream open(byte[] bytes) throws IOException {
        return new GZIPInputStream(new ByteArrayInputStream(bytes), BUFFER);
    }
}
