package dev.portfolio.internal.model.util;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class NamePatternsTest {
    private static final List<String> NAMES =
            List.of("on[1,0]", "on[1,10]", "on(2_0)", "one", "c_u_supply(3)_", "a.b", "axb", "");

    private static List<String> picked(String patterns) {
        return NAMES.stream().filter(NamePatterns.parse(patterns)::matches).toList();
    }

    @Test
    void onlyTheStarIsSpecial() {
        assertEquals(List.of("on[1,0]", "a.b"), picked(" on[*,0] ; a.b;"));
        assertEquals(List.of("on[1,0]", "on[1,10]", "on(2_0)", "one"), picked("on*"));
        assertEquals(NAMES, picked("**"));
        assertEquals(List.of(), picked(""));
        assertTrue(NamePatterns.parse(" ; ").isEmpty());
    }

    @Test
    void aNameWithoutAnIndexPicksItsIndexedNames() {
        assertEquals(List.of("on[1,0]", "on[1,10]", "on(2_0)"), picked("on"));
        assertEquals(List.of("c_u_supply(3)_"), picked("supply"));
        assertEquals(List.of("c_u_supply(3)_"), picked("supply(*)"));
    }

    @Test
    void listsThePatternsThatPickNothing() {
        assertEquals(List.of("off*", "o"), NamePatterns.parse("off*;on*;o").unmatched(NAMES));
    }

    @Test
    void aFamilyIsTheNameWithoutItsIndices() {
        for (String name : List.of(
                "supply",
                "supply[3,a]",
                "supply(3_a)",
                "supply_3_4",
                "supply_3_a",
                "c_u_supply(3)_",
                "supply12",
                "supply#3",
                "supply_(1,_2)")) {
            assertEquals("supply", NamePatterns.family(name), name);
        }
        assertEquals("site.supply", NamePatterns.family("site[2].supply[3]"));
        assertEquals("co2", NamePatterns.family("co2[3]"));
        assertEquals("raw_supply", NamePatterns.family("raw_supply_3"));
        assertEquals("17", NamePatterns.family("17"));
    }
}
