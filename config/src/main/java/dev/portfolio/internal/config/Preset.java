package dev.portfolio.internal.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A named choice of heuristics, from the resource {@code presets.conf}.
 *
 * @param members in the order in which they get their first slice
 * @param othersShare the share of every registered heuristic that is not a member; 0 leaves those out
 */
public record Preset(String name, String summary, List<Member> members, double othersShare) {
    /** From this many variables and rows, a model counts as large. */
    private static final int LARGE = 3000;

    /** Up to this many, a model may be solved outright before the heuristics have got far. */
    public static final int TINY = 200;

    /** With no more than this part of its rows nonlinear, a model is better served by LPs than by NLPs. */
    private static final double MOSTLY_LINEAR = 0.1;

    /** Set-ups are given for this many variables and rows. */
    private static final double SET_UP_SIZE = 10_000;

    /** In a file, a variable or row of a sparse model takes fewer bytes than this. */
    private static final int BYTES_PER_LINE = 100;

    private static final double MOSTLY_INTEGER = 0.9;

    /** A member with a share of its own on such a model has this part of its set-up there, since it needs no continuous solve. */
    private static final double DISCRETE_SET_UP = 0.1;

    /** Where any solution ends the run, the complete search is as good a constructor as all the others together. */
    private static final double FEASIBILITY_FACTOR = 5;

    /** What the terms of the members depend on. */
    public record Shape(int variables, int integers, int rows, int nonlinearRows, int fileBytes, boolean hasObjective) {
        /** Returns the variables and rows, or as many as a sparse model with a file of that length has. */
        int size() {
            return Math.max(variables + rows, fileBytes / BYTES_PER_LINE);
        }

        boolean isDiscrete() {
            return integers > MOSTLY_INTEGER * variables;
        }

        public boolean isTiny() {
            return size() <= TINY;
        }
    }

    /** What a member gets beside the time that it earns. */
    public enum Seat {
        FREE,
        /** It is among those that get a part of the time together, whatever they gain. */
        RESERVED,
        /** It has a worker of its own, where there are enough. */
        PINNED
    }

    /** What a member's share is multiplied by on a large model, unless it has a share of its own there. */
    private static final double SHARE_AT_SIZE = 0.5;

    /**
     * A heuristic and its terms.
     *
     * @param share its claim on the time, relative to the other members'; 0 leaves it out on a small model
     * @param largeShare the same on a large model
     * @param linearShare the same on a large model that is mostly linear
     * @param discreteShare the same on a model of any size that is nearly all integer, or 0 if that makes no difference
     * @param setUp what getting started costs it, in seconds for 10,000 variables and rows
     * @param laterSetUp the same once there is a solution
     */
    public record Member(
            String name,
            double share,
            double largeShare,
            double linearShare,
            double discreteShare,
            double setUp,
            double laterSetUp,
            Seat seat) {
        static Member plain(String name, double share) {
            return new Member(name, share, share, share, 0, 1, 1, Seat.FREE);
        }

        /** Whether it has a share on any model. */
        public boolean isUsed() {
            return share + largeShare + linearShare > 0;
        }

        public double shareOn(Shape model) {
            if (seat == Seat.PINNED && !model.hasObjective()) {
                return FEASIBILITY_FACTOR * share;
            } else if (isAtHomeOn(model)) {
                return discreteShare;
            } else if (model.size() < LARGE) {
                return share;
            }
            return model.nonlinearRows() <= MOSTLY_LINEAR * model.rows() ? linearShare : largeShare;
        }

        public double setUpSecondsOn(Shape model) {
            return scaled(setUp, model);
        }

        public double laterSetUpSecondsOn(Shape model) {
            return scaled(laterSetUp, model);
        }

        private boolean isAtHomeOn(Shape model) {
            return discreteShare > 0 && model.isDiscrete();
        }

        private double scaled(double seconds, Shape model) {
            return model.size() < LARGE
                    ? 0
                    : (isAtHomeOn(model) ? DISCRETE_SET_UP : 1) * seconds * model.size() / SET_UP_SIZE;
        }
    }

    private static final List<Preset> ALL = load();

    public static List<Preset> all() {
        return ALL;
    }

    public static Preset named(String name) {
        for (Preset preset : ALL) {
            if (preset.name.equals(name)) {
                return preset;
            }
        }
        List<String> names = ALL.stream().map(Preset::name).toList();
        throw new SettingException("Unknown preset \"" + name + "\"." + Spelling.hint(name, names) + " The presets are "
                + String.join(", ", names) + ".");
    }

    /** Returns the members of a run with these settings, given the names of the registered heuristics. */
    public static List<Member> select(Settings settings, List<String> registered) {
        Preset preset = named(settings.get(RunSettings.PRESET));
        List<String> chosen = settings.get(RunSettings.HEURISTICS);
        for (String name : chosen) {
            if (!registered.contains(name)) {
                throw new SettingException("Unknown heuristic \"" + name + "\"." + Spelling.hint(name, registered)
                        + " \"portfolio heuristics\" lists them all.");
            }
        }
        return chosen.isEmpty()
                ? preset.among(registered)
                : chosen.stream().map(name -> Member.plain(name, 1)).toList();
    }

    private List<Member> among(List<String> registered) {
        List<Member> selected = new ArrayList<>();
        List<String> others = new ArrayList<>(registered);
        for (Member member : members) {
            if (others.remove(member.name) && member.isUsed()) {
                selected.add(member);
            }
        }
        if (othersShare > 0) {
            others.forEach(other -> selected.add(Member.plain(other, othersShare)));
        }
        return List.copyOf(selected);
    }

    private static List<Preset> load() {
        return ConfigFactory.parseResources(Preset.class, "presets.conf").getConfigList("presets").stream()
                .map(Preset::of)
                .toList();
    }

    private static Preset of(Config preset) {
        List<Member> members =
                preset.getConfigList("members").stream().map(Preset::member).toList();
        return new Preset(preset.getString("name"), preset.getString("summary"), members, number(preset, "others", 0));
    }

    private static Member member(Config member) {
        double share = number(member, "share", 1);
        double large = number(member, "large", SHARE_AT_SIZE * share);
        double setUp = number(member, "set-up", 1);
        return new Member(
                member.getString("name"),
                share,
                large,
                number(member, "linear", large),
                number(member, "discrete", 0),
                setUp,
                number(member, "later", setUp),
                member.hasPath("seat") ? Seat.valueOf(member.getString("seat").toUpperCase(Locale.ROOT)) : Seat.FREE);
    }

    private static double number(Config config, String key, double otherwise) {
        return config.hasPath(key) ? config.getDouble(key) : otherwise;
    }
}
