package dev.subspan.engine.channel;

import dev.subspan.engine.state.DynamicsState;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;

/**
 * Members from a few positions in a row, in one array of values and one of bands. A fleet holds millions of samples, and
 * the collector's pauses grow with the number of objects far more than with their size.
 */
public final class PackedMembers {
    public static final PackedMembers NONE = new PackedMembers(0, 0, 0, 0);

    private final long origin;

    /** A bit for each position from the origin on that has a place in the arrays. */
    private final int slots;

    private final int width;
    private final int bandWidth;
    private final double[] rows;
    private final float[] bands;

    private PackedMembers(long origin, int slots, int width, int bandWidth) {
        this(origin, slots, width, bandWidth, new double[Integer.bitCount(slots) * width], bandsFor(slots, bandWidth));
    }

    private PackedMembers(long origin, int slots, int width, int bandWidth, double[] rows, float[] bands) {
        this.origin = origin;
        this.slots = slots;
        this.width = width;
        this.bandWidth = bandWidth;
        this.rows = rows;
        this.bands = bands;
    }

    /** Members of one width, each fewer than 32 positions after the origin. */
    public static PackedMembers of(long origin, List<Member> members) {
        if (members.isEmpty()) {
            return NONE;
        }
        int slots = 0;
        for (Member member : members) {
            slots |= 1 << Objects.checkIndex(member.position() - origin, Integer.SIZE);
        }
        PackedMembers packed = NONE.withRoom(origin, slots, members.get(0));
        members.forEach(packed::put);
        return packed;
    }

    /** Any members, in their order. */
    public static List<PackedMembers> runs(List<Member> members) {
        List<PackedMembers> runs = new ArrayList<>();
        for (int from = 0, i = 1; i <= members.size(); i++) {
            long origin = members.get(from).position();
            if (i == members.size()
                    || members.get(i).position() <= members.get(i - 1).position()
                    || members.get(i).position() - origin >= Integer.SIZE) {
                runs.add(of(origin, members.subList(from, i)));
                from = i;
            }
        }
        return runs;
    }

    public int slots() {
        return slots;
    }

    public int size() {
        return Integer.bitCount(slots);
    }

    public long lastPosition() {
        return origin + Integer.SIZE - 1 - Integer.numberOfLeadingZeros(slots);
    }

    public double[] row(int slot) {
        int from = index(slot) * width;
        return Arrays.copyOfRange(rows, from, from + width);
    }

    public Member member(int slot) {
        int from = index(slot) * bandWidth;
        return new Member(
                origin + slot,
                row(slot),
                bandWidth == 0 ? Member.NO_BANDS : Arrays.copyOfRange(bands, from, from + bandWidth));
    }

    public List<Member> members() {
        List<Member> members = new ArrayList<>(size());
        for (int left = slots; left != 0; left &= left - 1) {
            members.add(member(Integer.numberOfTrailingZeros(left)));
        }
        return members;
    }

    /** Just those in some of its slots. */
    public PackedMembers only(int some) {
        return some == slots ? this : some == 0 ? NONE : copyTo(new PackedMembers(origin, some, width, bandWidth));
    }

    /** A copy with further slots, for members of this one's width. */
    public PackedMembers withRoom(long start, int more, Member like) {
        return copyTo(new PackedMembers(start, slots | more, like.row().length, like.bands().length));
    }

    /** The one change that is made in place, so it is only for a slot that nothing else reads. */
    public void put(Member member) {
        int index = index((int) (member.position() - origin));
        System.arraycopy(member.row(), 0, rows, index * width, width);
        System.arraycopy(member.bands(), 0, bands, index * bandWidth, bandWidth);
    }

    public PackedMembers rounded(ChannelScales.Rounding rounding) {
        return new PackedMembers(origin, slots, width, bandWidth, rounding.of(rows), bands);
    }

    public PackedMembers map(UnaryOperator<Member> change) {
        return of(origin, members().stream().map(change).toList());
    }

    /** Its positions are counted from its origin. */
    public DynamicsState.Members state() {
        long[] positions = new long[size()];
        for (int i = 0, left = slots; left != 0; left &= left - 1) {
            positions[i++] = Integer.numberOfTrailingZeros(left);
        }
        return slots == 0 ? DynamicsState.Members.NONE : new DynamicsState.Members(positions, rows, bands);
    }

    private PackedMembers copyTo(PackedMembers other) {
        for (int left = slots & other.slots; left != 0; left &= left - 1) {
            int slot = Integer.numberOfTrailingZeros(left);
            System.arraycopy(rows, index(slot) * width, other.rows, other.index(slot) * width, width);
            System.arraycopy(bands, index(slot) * bandWidth, other.bands, other.index(slot) * bandWidth, bandWidth);
        }
        return other;
    }

    private int index(int slot) {
        return Integer.bitCount(slots & ((1 << slot) - 1));
    }

    private static float[] bandsFor(int slots, int bandWidth) {
        return bandWidth == 0 ? Member.NO_BANDS : new float[Integer.bitCount(slots) * bandWidth];
    }
}
