package dev.portfolio.internal.model.analysis.reformulation;

import dev.portfolio.internal.model.Problem;
import dev.portfolio.internal.model.expression.FormulaPacking;
import dev.portfolio.internal.model.util.Packer;
import dev.portfolio.internal.model.util.Unpacker;

/** Opens the heaviest window of an ordered set. The windows' binaries are numbered from {@code first}. */
record OpenWindow(int[] members, int width, int first) implements Step {
    @Override
    public void apply(double[] x, Problem searched) {
        int count = members.length - width + 1;
        int heaviest = 0;
        double most = 0;
        boolean known = true;
        for (int w = 0; w < count; w++) {
            double weight = Math.abs(x[members[w]]) + Math.abs(x[members[w + width - 1]]);
            known &= !Double.isNaN(weight);
            if (weight > most) {
                most = weight;
                heaviest = w;
            }
        }
        for (int w = 0; w < count; w++) {
            x[first + w] = !known ? Double.NaN : w == heaviest ? 1 : 0;
        }
    }

    @Override
    public void pack(FormulaPacking formulas, Packer out) {
        out.tag(Tag.OPEN_WINDOW).indices(members).count(width).count(first);
    }

    static OpenWindow unpack(Unpacker in) {
        return new OpenWindow(in.indices(), in.count(), in.count());
    }
}
