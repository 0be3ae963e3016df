package dev.portfolio.internal.model.util;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The names that a user picks, such as {@code make[*,0];stock*}. Semicolons separate the patterns, {@code *} stands for any text, and
 * everything else is literal. A name without an index also picks the indexed names: {@code supply} picks {@code supply[3]} and
 * {@code supply(3)}.
 */
public final class NamePatterns {
    private final List<String> patterns;

    private NamePatterns(List<String> patterns) {
        this.patterns = patterns;
    }

    /** Blanks around a pattern, and empty patterns, are dropped. */
    public static NamePatterns parse(String text) {
        return new NamePatterns(Arrays.stream(text.split(";", -1))
                .map(String::strip)
                .filter(pattern -> !pattern.isEmpty())
                .distinct()
                .toList());
    }

    public List<String> patterns() {
        return patterns;
    }

    public boolean isEmpty() {
        return patterns.isEmpty();
    }

    public boolean matches(String name) {
        for (String pattern : patterns) {
            if (picks(pattern, name)) {
                return true;
            }
        }
        return false;
    }

    /** The patterns that pick none of the names, which are usually typing errors. */
    public List<String> unmatched(Iterable<String> names) {
        List<String> left = new ArrayList<>(patterns);
        for (String name : names) {
            if (left.isEmpty()) {
                break;
            }
            left.removeIf(pattern -> picks(pattern, name));
        }
        return List.copyOf(left);
    }

    /**
     * A name without its indices: {@code supply} for {@code supply[3,a]}, {@code supply(3_a)}, {@code supply_3_4}, {@code supply3},
     * {@code supply#3} and Pyomo's {@code c_u_supply(3)_}, and {@code site.supply} for {@code site[2].supply[3]}.
     */
    public static String family(String name) {
        String plain = undecorated(name);
        String family = withoutBrackets(plain);
        if (family.length() == plain.length()) {
            family = beforeNumbers(plain);
        }
        return family.isEmpty() ? name : family;
    }

    @Override
    public String toString() {
        return String.join(";", patterns);
    }

    private static boolean picks(String pattern, String name) {
        String plain = undecorated(name);
        return fits(pattern, name)
                || (plain.length() < name.length() && fits(pattern, plain))
                || (pattern.indexOf('*') < 0
                        && !plain.isEmpty()
                        && plain.charAt(0) == pattern.charAt(0)
                        && pattern.equals(withoutBrackets(plain)));
    }

    /** Only the last star is ever tried again, so no pattern costs more than its length times the name's. */
    private static boolean fits(String pattern, String name) {
        int inPattern = 0;
        int inName = 0;
        int star = -1;
        int afterStar = 0;
        while (inName < name.length()) {
            if (inPattern < pattern.length() && pattern.charAt(inPattern) == '*') {
                star = inPattern++;
                afterStar = inName;
            } else if (inPattern < pattern.length() && pattern.charAt(inPattern) == name.charAt(inName)) {
                inPattern++;
                inName++;
            } else if (star >= 0) {
                inPattern = star + 1;
                inName = ++afterStar;
            } else {
                return false;
            }
        }
        while (inPattern < pattern.length() && pattern.charAt(inPattern) == '*') {
            inPattern++;
        }
        return inPattern == pattern.length();
    }

    /** Pyomo's LP and MPS files wrap a row's name in {@code c_e_}, {@code c_l_}, {@code c_u_}, {@code r_l_} or {@code r_u_}, and {@code _}. */
    private static String undecorated(String name) {
        boolean wrapped = name.length() > 5
                && "cr".indexOf(name.charAt(0)) >= 0
                && name.charAt(1) == '_'
                && "elu".indexOf(name.charAt(2)) >= 0
                && name.charAt(3) == '_'
                && name.endsWith("_");
        return wrapped ? name.substring(4, name.length() - 1) : name;
    }

    private static String withoutBrackets(String name) {
        StringBuilder kept = new StringBuilder();
        int depth = 0;
        for (int i = 0; i < name.length(); i++) {
            char c = name.charAt(i);
            if (c == '[' || c == '(') {
                if (depth++ == 0 && !kept.isEmpty() && kept.charAt(kept.length() - 1) == '_') {
                    kept.setLength(kept.length() - 1); // PuLP writes route_(1,_2).
                }
            } else if (depth > 0 && (c == ']' || c == ')')) {
                depth--;
            } else if (depth == 0) {
                kept.append(c);
            }
        }
        return kept.toString();
    }

    /** Cuts at the first separator that a digit follows, or else before the digits at the end. */
    private static String beforeNumbers(String name) {
        for (int i = 1; i + 1 < name.length(); i++) {
            if ("_#.,".indexOf(name.charAt(i)) >= 0 && Character.isDigit(name.charAt(i + 1))) {
                return name.substring(0, i);
            }
        }
        int end = name.length();
        while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        return name.substring(0, end);
    }
}
