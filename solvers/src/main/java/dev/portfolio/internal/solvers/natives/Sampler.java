package dev.portfolio.internal.solvers.natives;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Optional;

/**
 * A native clock that answers most looks itself, and passes every so many on. SCIP looks at its clock about every microsecond, and a
 * call into Java takes as long. It fits any function that writes the time, as two longs, to where its first argument points.
 */
final class Sampler {
    /** For x86-64. Each {@code 00000000} is the distance from the end of its instruction to a datum. */
    private static final byte[] CODE = HexFormat.of()
            .parseHex(
                    "ff0d00000000" // dec dword [countdown]
                            + "7e0d" // jle onward
                            + "0f100500000000" // movups xmm0, [time]
                            + "0f1107" // movups [rdi], xmm0
                            + "31c0" // xor eax, eax
                            + "c3" // ret
                            + "ff2500000000"); // onward: jmp [next]

    private static final int END_OF_DEC = 6;
    private static final int END_OF_LOAD = 15;

    /** The code has one page, and the data the next. */
    private static final int PAGE = 4096;

    private static final int COUNTDOWN = PAGE;
    private static final int TIME = PAGE + 16;
    private static final int NEXT = PAGE + 32;

    private static final int READ_WRITE = 3;
    private static final int READ_EXECUTE = 5;
    private static final int PRIVATE_ANONYMOUS = 0x22;

    private final Pointer pages;

    private Sampler(Pointer pages) {
        this.pages = pages;
    }

    /** Returns empty on other processors, and where the system forbids new code. */
    static Optional<Sampler> before(Pointer next, long time) {
        if (!Platform.isLinux() || !Platform.isIntel()) {
            return Optional.empty();
        }
        Native.register(Sampler.class, NativeLibrary.getProcess());
        long address = mmap(0, 2 * PAGE, READ_WRITE, PRIVATE_ANONYMOUS, -1, 0);
        if (address == -1) {
            return Optional.empty();
        }
        Pointer pages = new Pointer(address);
        ByteBuffer bytes = pages.getByteBuffer(0, 2 * PAGE).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(CODE)
                .putInt(END_OF_DEC - Integer.BYTES, COUNTDOWN - END_OF_DEC)
                .putInt(END_OF_LOAD - Integer.BYTES, TIME - END_OF_LOAD)
                .putInt(CODE.length - Integer.BYTES, NEXT - CODE.length)
                .putLong(TIME, time)
                .putLong(NEXT, Pointer.nativeValue(next));
        return mprotect(address, PAGE, READ_EXECUTE) == 0 ? Optional.of(new Sampler(pages)) : Optional.empty();
    }

    Pointer function() {
        return pages;
    }

    /** Makes it pass on the look that comes so many from now, and all after that. */
    void passOn(int look) {
        pages.setInt(COUNTDOWN, look);
    }

    private static native long mmap(long address, long bytes, int protection, int flags, int file, long offset);

    private static native int mprotect(long address, long bytes, int protection);
}
