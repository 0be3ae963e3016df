package dev.portfolio.internal.actors.planning;

import dev.portfolio.internal.config.RunSettings;
import dev.portfolio.internal.config.Setting;
import dev.portfolio.internal.config.Settings;
import dev.portfolio.internal.model.amendment.Amendment;
import java.util.Optional;

/**
 * One ordinary run on an amended model.
 *
 * @param start in the user's variables
 * @param checkpoint that of an earlier stage with this objective and amendment
 */
record Stage(int objno, Amendment amendment, Settings settings, Optional<double[]> start, Optional<byte[]> checkpoint) {
    static Stage of(int objno, Amendment amendment, Settings settings, Optional<double[]> start) {
        return new Stage(objno, amendment, settings, start, Optional.empty());
    }

    Stage with(Setting<?> setting, Object value) {
        return new Stage(objno, amendment, settings.with(setting.key(), value.toString()), start, checkpoint);
    }

    Stage resuming(Optional<byte[]> earlier) {
        return new Stage(objno, amendment, settings, start, earlier);
    }

    /** Drops the reasons to stop that speak of the user's own objective. */
    Stage withoutTarget() {
        return with(RunSettings.TARGET, "none").with(RunSettings.FIRST, false);
    }

    /** For a stage of which only the best point is wanted. */
    Stage auxiliary() {
        return withoutTarget()
                .with(RunSettings.GAP, 0)
                .with(RunSettings.POOL, 1)
                .with(RunSettings.DUALS, false);
    }
}
