package dev.portfolio.internal.solvers.natives;

import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The table through which a loaded library calls the functions of others. A change to it affects that library alone. This reads
 * 64-bit little-endian ELF files, as Linux has on x86 and ARM; the offsets are those of the System V ABI.
 */
final class Imports {
    private static final int ELF_MAGIC = 0x464c457f;
    private static final short LITTLE_ENDIAN_64 = 0x0102;
    private static final int RELOCATIONS = 4;
    private static final int READ_ONLY_AFTER_LOADING = 0x6474e552;
    private static final int JUMP_SLOT_X86 = 7;
    private static final int JUMP_SLOT_ARM = 1026;
    private static final int ENTRY_BYTES = 24;

    private final ByteBuffer file;

    private Imports(ByteBuffer file) {
        this.file = file;
    }

    /**
     * Returns where a library keeps the address of a function that it imports, if that place can be written.
     *
     * @param exported any function of the library itself, which shows where it was loaded
     */
    static Optional<Pointer> slot(Path path, NativeLibrary library, String exported, String imported) {
        try (FileChannel channel = FileChannel.open(path)) {
            ByteBuffer file = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size())
                    .order(ByteOrder.LITTLE_ENDIAN);
            return file.getInt(0) == ELF_MAGIC && file.getShort(4) == LITTLE_ENDIAN_64
                    ? new Imports(file).find(library, exported, imported)
                    : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private Optional<Pointer> find(NativeLibrary library, String exported, String imported) {
        for (int index = 0; index < file.getShort(0x3c); index++) {
            int relocations = section(index);
            if (file.getInt(relocations + 4) != RELOCATIONS) {
                continue;
            }
            int symbols = linked(relocations);
            int importedIndex = symbolIndex(symbols, imported);
            int exportedIndex = symbolIndex(symbols, exported);
            for (int k = 0; k < entries(relocations) && importedIndex >= 0 && exportedIndex >= 0; k++) {
                int at = entry(relocations, k);
                int kind = file.getInt(at + 8);
                if ((kind == JUMP_SLOT_X86 || kind == JUMP_SLOT_ARM)
                        && file.getInt(at + 12) == importedIndex
                        && isWritable(file.getLong(at))) {
                    long base = Pointer.nativeValue(library.getFunction(exported))
                            - file.getLong(entry(symbols, exportedIndex) + 8);
                    return Optional.of(new Pointer(base + file.getLong(at)));
                }
            }
        }
        return Optional.empty();
    }

    private int symbolIndex(int symbols, String name) {
        ByteBuffer wanted = ByteBuffer.wrap((name + '\0').getBytes(StandardCharsets.US_ASCII));
        int names = entry(linked(symbols), 0);
        for (int k = 0; k < entries(symbols); k++) {
            int at = names + file.getInt(entry(symbols, k));
            if (file.get(at) == wanted.get(0) && file.slice(at, wanted.limit()).equals(wanted)) {
                return k;
            }
        }
        return -1;
    }

    private boolean isWritable(long address) {
        return IntStream.range(0, file.getShort(0x38))
                .map(index -> (int) file.getLong(0x20) + index * file.getShort(0x36))
                .filter(segment -> file.getInt(segment) == READ_ONLY_AFTER_LOADING)
                .allMatch(segment -> address >= file.getLong(segment + 16) + file.getLong(segment + 40));
    }

    private int section(int index) {
        return (int) file.getLong(0x28) + index * file.getShort(0x3a);
    }

    /** The symbols of a section of relocations, or the names of a section of symbols. */
    private int linked(int section) {
        return section(file.getInt(section + 40));
    }

    private int entries(int section) {
        return (int) (file.getLong(section + 32) / ENTRY_BYTES);
    }

    private int entry(int section, int index) {
        return (int) file.getLong(section + 24) + index * ENTRY_BYTES;
    }
}
