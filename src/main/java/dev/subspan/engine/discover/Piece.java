package dev.subspan.engine.discover;

import dev.subspan.engine.channel.Member;
import dev.subspan.engine.segment.Hop;
import java.util.ArrayList;
import java.util.List;

/** The samples of a hop that one of a solve's points stands for: all of them, or one. */
record Piece(Hop hop, int from, int to) {

    static List<Piece> wholeHops(List<Hop> hops) {
        List<Piece> pieces = new ArrayList<>(hops.size());
        hops.forEach(hop -> pieces.add(new Piece(hop, 0, hop.size())));
        return pieces;
    }

    static List<Piece> keptSamples(List<Hop> hops) {
        List<Piece> pieces = new ArrayList<>();
        for (Hop hop : hops) {
            for (int i = hop.nextKept(0); i < hop.size(); i = hop.nextKept(i + 1)) {
                pieces.add(new Piece(hop, i, i + 1));
            }
        }
        return pieces;
    }

    static List<Member> members(List<Piece> pieces) {
        List<Member> members = new ArrayList<>();
        for (Piece piece : pieces) {
            for (int i = piece.from; i < piece.to; i++) {
                Member member = piece.hop.member(i);
                if (member != null) {
                    members.add(member);
                }
            }
        }
        return members;
    }

    static int[] regimes(List<Piece> pieces) {
        return pieces.stream().mapToInt(Piece::regime).toArray();
    }

    long position() {
        return hop.position() + from;
    }

    int size() {
        return to - from;
    }

    int regime() {
        return hop.regime((from + to) / 2);
    }

    boolean isTaught() {
        return hop.isTaught((from + to) / 2);
    }

    boolean isOutlier() {
        return hop.isOutlier((from + to) / 2);
    }

    void assign(int id) {
        for (int i = from; i < to; i++) {
            hop.assign(i, id);
        }
    }
}
