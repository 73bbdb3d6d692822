package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Json;
import dev.subspan.codec.record.JsonColumns;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.record.Senml;
import dev.subspan.codec.text.BadInput;
import java.io.IOException;
import java.util.Collections;
import java.util.Iterator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** JSON whose records are not one a line: indented objects, or one array of all the rows, streamed row by row. */
final class JsonDocument implements RecordRows.Records {

    /** How a table starts that is written column by column. */
    private static final Pattern COLUMNS =
            Pattern.compile("\\s*+\\{\\s*+\"(?!values\")[^\"]*+\"\\s*+:\\s*+(?:\\[\\s*+[^\\[{]|\\{\\s*+\"\\d)");

    private final JsonParser json;
    private final boolean ofRows;
    private final int maxBytes;
    private final long linesAbove;

    private Iterator<JsonNode> pending = Collections.emptyIterator();
    private boolean readAhead;
    private long line;

    private JsonDocument(JsonParser json, boolean ofRows, int maxBytes, long linesAbove) {
        this.json = json;
        this.ofRows = ofRows;
        this.maxBytes = maxBytes;
        this.linesAbove = linesAbove;
    }

    /** Picks by how the file starts. */
    static RecordRows.Records orLines(Lines lines, byte[] start, int maxBytes) throws IOException {
        String text = new String(start, ISO_8859_1);
        boolean ofRows = false;
        boolean oneLine = !(COLUMNS.matcher(text).lookingAt() && isLastLine(lines));
        try (JsonParser first = lenient(Json.FACTORY.createParser(text))) {
            boolean array = first.nextToken() == JsonToken.START_ARRAY;
            int line = first.currentTokenLocation().getLineNr();
            JsonToken inner = first.nextToken();
            oneLine &= first.currentTokenLocation().getLineNr() == line;
            ofRows = array && (inner == JsonToken.START_ARRAY || inner == JsonToken.START_OBJECT);
            if (ofRows && inner == JsonToken.START_OBJECT) {
                ofRows = !Senml.isRecord(Json.tree(first, Integer.MAX_VALUE));
            }
            while (!first.getParsingContext().inRoot() && first.nextToken() != null) {
                oneLine &= first.currentTokenLocation().getLineNr() == line;
            }
        } catch (JsonProcessingException | BadInput e) {
            // The start may end in mid-record. Real faults are met again, with their place.
            return open(lines, oneLine, ofRows, maxBytes);
        }
        return open(lines, oneLine, ofRows, maxBytes);
    }

    private static RecordRows.Records open(Lines lines, boolean oneLine, boolean ofRows, int maxBytes)
            throws IOException {
        return oneLine && !ofRows
                ? RecordRows.byLine(lines)
                : new JsonDocument(
                        lenient(Json.FACTORY.createParser(lines.rest())), ofRows, maxBytes, lines.linesRead());
    }

    private static boolean isLastLine(Lines lines) throws IOException {
        lines.mark();
        int filled = 0;
        while (filled < 2 && lines.next()) {
            filled += lines.isBlank() ? 0 : 1;
        }
        lines.reset();
        return filled < 2;
    }

    private static JsonParser lenient(JsonParser json) {
        return json.enable(JsonReadFeature.ALLOW_JAVA_COMMENTS.mappedFeature())
                .enable(JsonReadFeature.ALLOW_YAML_COMMENTS.mappedFeature());
    }

    @Override
    public @Nullable Decoded next(RecordDecoder decoder) throws IOException {
        if (pending.hasNext()) {
            return decoder.decodeTree(pending.next());
        }
        try {
            boolean first = line == 0;
            JsonToken token = readAhead ? json.currentToken() : json.nextToken();
            while (ofRows && token != null && isOuterBracket(token)) {
                token = json.nextToken();
            }
            line = json.currentTokenLocation().getLineNr();
            if (token == null) {
                return null;
            }
            JsonNode value = Json.tree(json, maxBytes);
            Stream<JsonNode> table = first && !ofRows ? JsonColumns.rows(value, true) : null;
            readAhead = table != null;
            if (table != null && json.nextToken() == null) {
                pending = table.iterator();
                value = pending.next();
            }
            return decoder.decodeTree(value);
        } catch (JsonProcessingException e) {
            line = json.currentLocation().getLineNr();
            throw new BadInput(Json.reason(e));
        }
    }

    @Override
    public long line() {
        return linesAbove + line;
    }

    private boolean isOuterBracket(JsonToken token) {
        int depth = json.getParsingContext().getNestingDepth();
        return token == JsonToken.START_ARRAY ? depth == 1 : token == JsonToken.END_ARRAY;
    }
}
