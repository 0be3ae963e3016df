package dev.portfolio.internal.model.expression;

import dev.portfolio.internal.model.util.IntList;
import dev.portfolio.internal.model.util.Work;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;

/** The distinct nodes below a root, numbered so that operands come before their users. The root is last. */
public final class Graph {
    private final List<Expression> nodes = new ArrayList<>();

    /** The numbers of the operands of node {@code v} start at {@code edges[edgeStart[v]]}. */
    private final IntList edgeStart = new IntList();

    private final IntList edges = new IntList();

    public Graph(Expression root) {
        IdentityHashMap<Expression, Integer> numbers = new IdentityHashMap<>(Math.max(8, root.operandCount()));
        List<Expression> path = new ArrayList<>();
        // The numbers of the operands that are done, and where those of each node on the path start.
        IntList done = new IntList();
        IntList doneStart = new IntList();
        path.add(root);
        doneStart.add(0);
        while (!path.isEmpty()) {
            int top = path.size() - 1;
            Expression node = path.get(top);
            int k = done.size() - doneStart.get(top);
            if (k == node.operandCount()) {
                path.remove(top);
                doneStart.removeLast();
                numbers.put(node, nodes.size());
                add(node, done);
                continue;
            }
            Integer known = numbers.get(node.operand(k));
            if (known == null) {
                path.add(node.operand(k));
                doneStart.add(done.size());
            } else {
                done.add(known);
            }
        }
    }

    /** Numbers a node, whose number takes the place of its operands' at the end of {@code done}. */
    private void add(Expression node, IntList done) {
        Work.charge(200);
        edgeStart.add(edges.size());
        for (int at = done.size() - node.operandCount(); at < done.size(); at++) {
            edges.add(done.get(at));
        }
        for (int k = 0; k < node.operandCount(); k++) {
            done.removeLast();
        }
        done.add(nodes.size());
        nodes.add(node);
    }

    public int size() {
        return nodes.size();
    }

    public Expression node(int number) {
        return nodes.get(number);
    }

    /** Returns the number of the {@code k}-th operand of a node. */
    public int operand(int number, int k) {
        return edges.get(edgeStart.get(number) + k);
    }
}
