package dev.portfolio.internal.heuristics.toolkit.subproblem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.portfolio.internal.heuristics.Examples;
import dev.portfolio.internal.heuristics.Trial;
import dev.portfolio.internal.model.ModelBuilder;
import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.analysis.Starts;
import dev.portfolio.internal.solvers.nlp.NlpOptions;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TreeTest {
    @Test
    void eachOrderTakesItsOwnNodeNext() {
        assertThat(valuesInTurn(Tree.Order.BEST)).containsExactly(2.0, 2.0, 3.0, 3.0, 5.0, 5.0);
        assertThat(valuesInTurn(Tree.Order.DEPTH)).containsExactly(5.0, 5.0, 2.0, 2.0, 3.0, 3.0);
        assertThat(valuesInTurn(Tree.Order.BREADTH)).containsExactly(3.0, 3.0, 2.0, 2.0, 5.0, 5.0);
    }

    @Test
    void branchesOnTheFractionalVariableOfHighestPriorityAndTakesItsNearerSideFirst() {
        ModelBuilder model = new ModelBuilder();
        model.binary("mostFractional");
        model.priority(model.integer("urgent", 0, 9), 2).priority(model.binary("integral"), 7);
        try (Trial trial = new Trial(model.build())) {
            Problem problem = trial.context().problem();
            Tree tree = new Tree(trial.context(), problem, Tree.Order.DEPTH, new double[3]);
            tree.branch(tree.next().orElseThrow(), problem, new double[] {0.5, 3.9, 1}, 0);

            assertThat(tree.next().orElseThrow().branch()).isEqualTo(new Tree.Branch(1, 4, 9, null));
            assertThat(tree.next().orElseThrow().branch()).isEqualTo(new Tree.Branch(1, 0, 3, null));
        }
    }

    @Test
    void aTreeThatOutgrowsItsRoomDropsNodesAndItsProof() {
        try (Trial trial = new Trial(Examples.plants())) {
            Problem problem = trial.context().problem();
            double[] point = Starts.middle(problem);
            Tree tree = new Tree(trial.context(), problem, Tree.Order.DEPTH, point);
            Tree.Node root = tree.next().orElseThrow();
            IntStream.range(0, 15_000).forEach(k -> tree.branch(root, problem, point, k));

            assertThat(Stream.generate(tree::next)
                            .takeWhile(Optional::isPresent)
                            .count())
                    .isEqualTo(20_000);
            assertThat(tree.proves(1)).isFalse();
        }
    }

    @Test
    void aNodeWhoseSolveFailsGoesToTheBackAndIsSplitWhenItFailsAgain() {
        try (Trial trial = new Trial(Examples.plants())) {
            Problem problem = trial.context().problem();
            double[] middle = Starts.middle(problem);
            double[] reached = Examples.plantsPoint(1);
            Tree tree = new Tree(trial.context(), problem, Tree.Order.DEPTH, middle);
            tree.branch(tree.next().orElseThrow(), problem, middle, 0);

            Tree.Node first = tree.next().orElseThrow();
            tree.setAside(first, problem, reached);
            assertThat(tree.next().orElseThrow().number()).isNotEqualTo(first.number());
            assertThat(tree.proves(1)).isFalse();

            Tree.Node again = tree.next().orElseThrow();
            assertThat(again.start()).isEqualTo(reached);
            assertThat(first.options(NlpOptions.DEFAULT).impatient()).isTrue();
            assertThat(again.options(NlpOptions.DEFAULT).impatient()).isFalse();

            tree.setAside(again, problem, reached);
            assertThat(Stream.generate(tree::next)
                            .takeWhile(Optional::isPresent)
                            .map(node -> node.orElseThrow().depth()))
                    .containsExactly(2, 2);
        }
    }

    private static List<Double> valuesInTurn(Tree.Order order) {
        try (Trial trial = new Trial(Examples.plants())) {
            Problem problem = trial.context().problem();
            double[] point = Starts.middle(problem);
            Tree tree = new Tree(trial.context(), problem, order, point);
            Tree.Node root = tree.next().orElseThrow();
            DoubleStream.of(3, 2, 5).forEach(value -> tree.branch(root, problem, point, value));
            return Stream.generate(tree::next)
                    .takeWhile(Optional::isPresent)
                    .map(node -> node.orElseThrow().value())
                    .toList();
        }
    }
}
