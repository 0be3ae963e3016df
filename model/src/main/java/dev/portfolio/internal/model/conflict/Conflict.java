package dev.portfolio.internal.model.conflict;

import java.util.stream.IntStream;

/**
 * Parts of a model that cannot hold together, whatever becomes of the rest. Integers stay integers. Every array holds
 * indices of the model in increasing order, and nobody changes it.
 *
 * @param lowerBounds the variables whose lower bound takes part
 * @param integers the integer variables among them all, or none if the conflict is known to stand without integrality
 * @param proven whether there is a proof. Without one, these are only the parts that a search could not get past
 * @param minimal whether, for every part, a point is known that satisfies all the others
 */
public record Conflict(
        int[] rows,
        int[] orderedSets,
        int[] lowerBounds,
        int[] upperBounds,
        int[] integers,
        boolean proven,
        boolean minimal) {

    /** Returns the variables of which a bound takes part. */
    public int[] boundedVariables() {
        return IntStream.concat(IntStream.of(lowerBounds), IntStream.of(upperBounds))
                .sorted()
                .distinct()
                .toArray();
    }
}
