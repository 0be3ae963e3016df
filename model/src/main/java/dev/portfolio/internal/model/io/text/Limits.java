package dev.portfolio.internal.model.io.text;

import dev.portfolio.internal.model.InputException;

/** The largest input that is read. */
public final class Limits {
    /** Of a file, once unpacked. */
    public static final int BYTES = 2_000_000_000;

    /** Of variables, of rows, of objectives and of defined variables, each. */
    public static final int COUNT = 50_000_000;

    /** Of operators inside one another. */
    public static final int NESTING = 5_000_000;

    /** Of the operands of one {@code alldiff}, which becomes a comparison for each pair. */
    public static final int ALL_DIFFERENT = 1000;

    private Limits() {}

    /** A file that takes over a quarter of the heap leaves no room for what is made from it. */
    static long bytesThatFit() {
        return Math.min(BYTES, Runtime.getRuntime().maxMemory() / 4);
    }

    static void requireBytes(String name, long size) {
        if (size > BYTES) {
            throw new InputException(name + " holds more than the limit of 2 GB. Make the model smaller.");
        } else if (size > bytesThatFit()) {
            throw outOfMemory(name);
        }
    }

    public static InputException outOfMemory(String name) {
        return new InputException(name + " is too large for a Java heap of "
                + (Runtime.getRuntime().maxMemory() >> 20) + " MB. Give Java more memory with -Xmx.");
    }
}
