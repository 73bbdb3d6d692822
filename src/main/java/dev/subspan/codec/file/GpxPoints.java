package dev.subspan.codec.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.record.Decoded;
import dev.subspan.codec.record.Json;
import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/** The points of a GPX file's tracks and routes, each as a record. Waypoints are places, and are passed over. */
final class GpxPoints implements RecordRows.Records {

    /** What says how good a fix is, or describes a point. */
    private static final Pattern ABOUT_A_POINT =
            Pattern.compile("sat|[hvp]dop|fix|magvar|geoidheight|ageofdgpsdata|dgpsid|name|cmt|desc|src|text|sym|type");

    private final XMLStreamReader xml;
    private final boolean namesStreams;
    private String track = "";

    GpxPoints(InputStream in, Settings settings) {
        namesStreams = InputSettings.hasStreams(settings);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_COALESCING, true);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            xml = factory.createXMLStreamReader(new InputStreamReader(in, UTF_8));
        } catch (XMLStreamException e) {
            throw bad(e);
        }
    }

    @Override
    public @Nullable Decoded next(RecordDecoder decoder) {
        ObjectNode point = null;
        String element = "";
        try {
            while (xml.hasNext()) {
                int event = xml.next();
                boolean isPoint = xml.hasName() && xml.getLocalName().matches("trkpt|rtept");
                if (event == XMLStreamConstants.START_ELEMENT && isPoint) {
                    point = Json.NODES
                            .objectNode()
                            .put("lat", xml.getAttributeValue(null, "lat"))
                            .put("lon", xml.getAttributeValue(null, "lon"));
                } else if (isPoint && point != null) {
                    return decoder.decodeTree(namesStreams ? point.put("name", track) : point);
                } else if (xml.isCharacters() && !xml.getText().isBlank()) {
                    track = point == null && element.equals("name") ? xml.getText() : track;
                    if (point != null && !ABOUT_A_POINT.matcher(element).matches()) {
                        point.put(element, xml.getText());
                    }
                }
                element = xml.isStartElement() ? xml.getLocalName() : element;
            }
            return null;
        } catch (XMLStreamException e) {
            throw bad(e);
        }
    }

    @Override
    public long line() {
        return xml.getLocation().getLineNumber();
    }

    private static BadInput bad(XMLStreamException e) {
        return new BadInput("not valid GPX: "
                + SafeText.quoted(String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "")));
    }
}
