package dev.portfolio.internal.model.util;

/** Lists of ints under small keys, each with a weight, which are filled in any order and then frozen. Costs no object for each key. */
public final class Buckets {
    private static final int[] NO_INTS = {};
    private static final double[] NO_DOUBLES = {};

    private final int[] sizes;
    private final IntList keys = new IntList();
    private final IntList values = new IntList();
    private final DoubleList weights = new DoubleList();

    public Buckets(int keyCount) {
        sizes = new int[keyCount];
    }

    public void add(int key, int value) {
        sizes[key]++;
        keys.add(key);
        values.add(value);
    }

    /** Either all values have a weight, or none has. */
    public void add(int key, int value, double weight) {
        add(key, value);
        weights.add(weight);
    }

    /** Returns the values of each key, in the order in which they came. */
    public int[][] values() {
        int[][] lists = new int[sizes.length][];
        int[] left = sizes.clone();
        for (int key = 0; key < sizes.length; key++) {
            lists[key] = sizes[key] == 0 ? NO_INTS : new int[sizes[key]];
        }
        for (int k = keys.size() - 1; k >= 0; k--) {
            lists[keys.get(k)][--left[keys.get(k)]] = values.get(k);
        }
        Work.charge(20L * sizes.length + 30L * keys.size());
        return lists;
    }

    /** Returns the weights, in the order of {@link #values}. */
    public double[][] weights() {
        double[][] lists = new double[sizes.length][];
        int[] left = sizes.clone();
        for (int key = 0; key < sizes.length; key++) {
            lists[key] = sizes[key] == 0 ? NO_DOUBLES : new double[sizes[key]];
        }
        for (int k = keys.size() - 1; k >= 0; k--) {
            lists[keys.get(k)][--left[keys.get(k)]] = weights.get(k);
        }
        Work.charge(20L * sizes.length + 30L * keys.size());
        return lists;
    }
}
