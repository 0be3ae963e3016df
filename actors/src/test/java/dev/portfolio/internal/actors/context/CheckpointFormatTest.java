package dev.portfolio.internal.actors.context;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.engine.Incumbent;
import dev.portfolio.internal.heuristics.board.Note;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class CheckpointFormatTest {
    private static final Checkpoint CHECKPOINT = new Checkpoint(
            List.of(new Incumbent(1.5, -3, "fp1", new double[] {1, 0.1})),
            List.of(new Note.Cut(new int[] {1}, new double[] {2}, 3), new Note.Bound(-4)),
            new Checkpoint.Experience(3600, List.of(new Checkpoint.Lesson("fp1", 20, 0.5))));

    @Test
    void anotherBuildTakesThePoolAndTheExperienceButNoNote() {
        assertThat(CheckpointFormat.read(CheckpointFormat.write(CHECKPOINT)).orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(CHECKPOINT);
        assertThat(CheckpointFormat.read(CheckpointFormat.write(CHECKPOINT, "older"))
                        .orElseThrow())
                .usingRecursiveComparison()
                .isEqualTo(new Checkpoint(CHECKPOINT.pool(), List.of(), CHECKPOINT.experience()));
    }

    @Test
    void aNewerVersionAndAnyTruncationAreNotRead() {
        byte[] bytes = CheckpointFormat.write(CHECKPOINT);
        for (int length = 0; length < bytes.length; length++) {
            assertThat(CheckpointFormat.read(Arrays.copyOf(bytes, length))).isEmpty();
        }
        bytes[3]++;
        assertThat(CheckpointFormat.read(bytes)).isEmpty();
    }

    @Test
    void anyFlippedBitIsNoticed() {
        byte[] bytes = CheckpointFormat.write(CHECKPOINT);
        for (int bit = 0; bit < Byte.SIZE * bytes.length; bit++) {
            byte[] damaged = bytes.clone();
            damaged[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
            assertThat(CheckpointFormat.read(damaged)).as("bit %d", bit).isEmpty();
        }
    }
}
