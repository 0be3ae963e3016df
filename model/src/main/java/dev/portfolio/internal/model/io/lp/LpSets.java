package dev.portfolio.internal.model.io.lp;

import dev.portfolio.internal.model.io.lp.LpTokens.Kind;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel;
import dev.portfolio.internal.model.io.quadratic.QuadraticModel.Member;
import java.util.ArrayList;
import java.util.List;

/** Reads an ordered set of an LP file, such as {@code name: S2:: x:1 y:2}. */
final class LpSets {
    private LpSets() {}

    /** Whether a set's type is the current token. */
    static boolean startsHere(LpTokens in) {
        return in.is(Kind.LABEL) && in.word().matches("[Ss][12]") && in.isFollowedBy(':');
    }

    /** Reads from the type on. Only what follows a label tells a member from the name of the next set or row. */
    static void read(LpTokens in, LpSums sums, QuadraticModel model) {
        if (!startsHere(in)) {
            throw in.unexpected("\"S1::\" or \"S2::\"");
        }
        int type = in.take(Kind.LABEL, "a set").charAt(1) - '0';
        in.skip(":");
        List<Member> members = new ArrayList<>();
        while (in.is(Kind.LABEL) && in.isFollowedByWeight()) {
            String name = in.take(Kind.LABEL, "a member");
            members.add(new Member(model.declared(name), sums.readSigns() * sums.readNumber()));
        }
        model.addOrderedSet(type, members);
    }
}
