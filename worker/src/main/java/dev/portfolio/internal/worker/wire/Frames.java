package dev.portfolio.internal.worker.wire;

import java.util.IdentityHashMap;
import java.util.function.Supplier;

/**
 * The encoded forms of an order that goes to many workers: one for each {@link Baseline} among them, which is mostly one or two.
 * Thread-safe.
 */
public final class Frames {
    private record Frame(byte[] bytes, double[] baselineAfter) {}

    private final IdentityHashMap<double[], Frame> byBaseline = new IdentityHashMap<>(2);

    /** Returns the frame for a line, and moves its baseline as {@code encode} does. Nobody changes the bytes. */
    synchronized byte[] of(Baseline line, Supplier<byte[]> encode) {
        Frame frame = byBaseline.computeIfAbsent(line.point(), unused -> new Frame(encode.get(), line.point()));
        line.moveTo(frame.baselineAfter());
        return frame.bytes();
    }
}
