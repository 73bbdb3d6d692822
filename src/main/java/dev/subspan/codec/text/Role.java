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
    /** A time that is not the sample's. */
    OTHER_TIME,
    /** A name like {@code t} or {@code cycle_time}: a time if it holds one, and else a channel. */
    TIME_OR_CHANNEL,
    LABEL,
    STREAM,
    /** Names the sensor of a reading, by {@code input.tag-field}. */
    TAG,
    FRAME,
    TRACK;

    /** Why a field of this role is not among the channels, if it is not. */
    public String reason() {
        return switch (this) {
            case CHANNEL, CHOSEN -> "text";
            case EXCLUDED -> "left out by a setting";
            case BOOKKEEPING -> "bookkeeping, such as an id, a sequence number or a tag";
            case ID -> "the sample's id";
            case TIME -> "the time";
            case OTHER_TIME, TIME_OR_CHANNEL -> "another time";
            case LABEL -> "the label";
            case STREAM -> "names the stream";
            case TAG -> "names the channel";
            case FRAME -> "a frame's number";
            case TRACK -> "a track's name";
        };
    }
}
