package dev.portfolio.internal.model.util;

/** A set of small ints that adds, removes, draws and clears in constant time. */
public final class IndexSet {
    private final int[] members;
    private final int[] places;
    private int size;

    public IndexSet(int capacity) {
        members = new int[capacity];
        places = new int[capacity];
    }

    public boolean contains(int index) {
        return places[index] < size && members[places[index]] == index;
    }

    /** Returns whether it is new. */
    public boolean add(int index) {
        if (contains(index)) {
            return false;
        }
        places[index] = size;
        members[size++] = index;
        return true;
    }

    /** The last member takes its place. */
    public void remove(int index) {
        if (contains(index)) {
            int last = members[--size];
            members[places[index]] = last;
            places[last] = places[index];
        }
    }

    public int get(int place) {
        return members[place];
    }

    public int size() {
        return size;
    }

    public void clear() {
        size = 0;
    }
}
