package dev.portfolio.internal.model.conflict;

import java.util.BitSet;

/**
 * Requirements that are likely to conflict, which is yet to be proven.
 *
 * @param centre the row at which the conflict showed
 */
public record Suspects(BitSet part, int centre) {}
