package dev.subspan.codec.text;

/** What a field or a column is for. */
public enum Role {
    /** A channel, if it holds numbers. */
    CHANNEL,
    /** A channel that the user named, so true and false are 1 and 0, and text is an error. */
    CHOSEN,
    /** Left out by the user. */
    EXCLUDED,
    /** Left out by its name: some other id, a sequence number, or a part of a date. */
    BOOKKEEPING,
    ID,
    TIME,
    /** A name like {@code t} or {@code cycle_time}: a time if it holds one, and else a channel. */
    TIME_OR_CHANNEL,
    LABEL,
    STREAM,
    FRAME,
    TRACK
}
