package dev.portfolio.internal.solvers.bounds;

import dev.portfolio.internal.model.util.Work;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Minimises a smooth function by the limited-memory BFGS method with backtracking, a step at a time. */
final class Lbfgs {
    private static final int MEMORY = 5;
    private static final int MOST_HALVINGS = 25;
    private static final double SUFFICIENT = 1e-4;

    /** Returns its value at a point, and writes its gradient. */
    interface Objective {
        double evaluate(double[] x, double[] gradient);
    }

    /** A step, the change of the gradient along it, and their inner product. */
    private record Secant(double[] step, double[] change, double curvature) {}

    private final Objective objective;
    private final Deque<Secant> secants = new ArrayDeque<>();
    private double[] x;
    private double[] gradient;
    private double value;

    Lbfgs(Objective objective, double[] start) {
        this.objective = objective;
        x = start;
        gradient = new double[x.length];
        value = objective.evaluate(x, gradient);
    }

    /** Evaluates the function anew at the present point, after it has changed a little. */
    void refresh() {
        value = objective.evaluate(x, gradient);
    }

    double slope() {
        return Math.sqrt(dot(gradient, gradient));
    }

    /** Takes a step, and returns whether it went down. The function's last evaluation is at the point reached. */
    boolean step() {
        double[] direction = direction();
        double descent = dot(direction, gradient);
        double[] next = new double[x.length];
        double[] nextGradient = new double[x.length];
        double length = 1;
        for (int halvings = 0; halvings < MOST_HALVINGS && descent < 0; halvings++, length /= 2) {
            System.arraycopy(x, 0, next, 0, x.length);
            add(length, direction, next);
            double reached = objective.evaluate(next, nextGradient);
            if (reached <= value + SUFFICIENT * length * descent) {
                remember(next, nextGradient);
                value = reached;
                return true;
            }
        }
        secants.clear();
        refresh();
        return false;
    }

    private void remember(double[] next, double[] nextGradient) {
        double[] step = next.clone();
        double[] change = nextGradient.clone();
        add(-1, x, step);
        add(-1, gradient, change);
        double curvature = dot(step, change);
        if (curvature > 0) {
            secants.addFirst(new Secant(step, change, curvature));
        }
        if (secants.size() > MEMORY) {
            secants.removeLast();
        }
        x = next;
        gradient = nextGradient;
    }

    private double[] direction() {
        double[] direction = new double[x.length];
        add(-1, gradient, direction);
        List<Secant> newestFirst = List.copyOf(secants);
        double[] shares = new double[newestFirst.size()];
        for (int k = 0; k < shares.length; k++) {
            Secant secant = newestFirst.get(k);
            shares[k] = dot(secant.step, direction) / secant.curvature;
            add(-shares[k], secant.change, direction);
        }
        Secant newest = secants.peekFirst();
        add(
                (newest == null ? 1 / Math.max(1, slope()) : newest.curvature / dot(newest.change, newest.change)) - 1,
                direction,
                direction);
        for (int k = shares.length - 1; k >= 0; k--) {
            Secant secant = newestFirst.get(k);
            add(shares[k] - dot(secant.change, direction) / secant.curvature, secant.step, direction);
        }
        return direction;
    }

    private static double dot(double[] a, double[] b) {
        Work.charge(a.length);
        double sum = 0;
        for (int k = 0; k < a.length; k++) {
            sum += a[k] * b[k];
        }
        return sum;
    }

    private static void add(double factor, double[] a, double[] sum) {
        Work.charge(a.length);
        for (int k = 0; k < a.length; k++) {
            sum[k] += factor * a[k];
        }
    }
}
