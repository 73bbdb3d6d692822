package dev.subspan.codec.record;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.subspan.codec.text.BadInput;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.InputSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Schemas by id, from a registry with Confluent's API. */
final class SchemaRegistry {

    /** The registry neither gave the schema nor said that it has none. */
    static class Unavailable extends IOException {
        Unavailable(String reason) {
            super(reason);
        }
    }

    /** It did answer, but would not take the request as it was put. */
    private static final class Declined extends Unavailable {
        Declined(String reason) {
            super(reason);
        }
    }

    /** Both are null for JSON Schema, whose records are read without their schema. */
    record Known(@Nullable Schema avro, @Nullable ProtoSchema protobuf) {}

    private static final int KEPT_SCHEMAS = 1000;
    private static final int LARGEST_ANSWER = 4 << 20;
    private static final int MOST_REFERENCES = 100;
    private static final long REFUSAL_NANOS = Duration.ofSeconds(10).toNanos();

    /** A refusal is kept for a while too, so that a flood of bad records is not a flood of requests. */
    private record Lookup(@Nullable Known schema, String refusal, long at) {}

    /** An id is one schema's only within a context, and each topic may have its own. */
    private record Key(String id, String topic) {}

    private final Map<Key, Lookup> lookups = new LinkedHashMap<>(16, 0.75f, true);
    private final String url;
    private final String credentials;
    private final String context;
    private final int timeoutMillis;

    SchemaRegistry(Settings settings) {
        url = settings.get(InputSettings.REGISTRY_URL).replaceFirst("/+$", "");
        credentials = settings.get(InputSettings.REGISTRY_CREDENTIALS);
        timeoutMillis = (int) settings.get(InputSettings.REGISTRY_TIMEOUT).toMillis();
        String named = settings.get(InputSettings.REGISTRY_CONTEXT).replaceAll("^[:.]+|:$", "");
        context = named.isEmpty() ? "" : ":." + named + ":";
        if (url.isEmpty()) {
            throw new UsageException(
                    "input.format names a form with a schema, so input.registry.url must name the schema registry");
        }
    }

    Known schema(String id, boolean guid, String topic) throws Unavailable {
        Key key = new Key(id, topic);
        Lookup lookup = lookups.get(key);
        if (lookup == null || (lookup.schema == null && System.nanoTime() - lookup.at > REFUSAL_NANOS)) {
            lookup = fetch(id, guid, topic);
            lookups.put(key, lookup);
            if (lookups.size() > KEPT_SCHEMAS) {
                lookups.remove(lookups.keySet().iterator().next());
            }
        }
        if (lookup.schema == null) {
            throw new BadInput(lookup.refusal);
        }
        return lookup.schema;
    }

    private Lookup fetch(String id, boolean guid, String topic) throws Unavailable {
        try {
            if (id.startsWith("-")) {
                throw new BadInput("is not in the registry");
            }
            return new Lookup(parse(guid ? get("/schemas/guids/" + id) : byId(id, topic)), "", 0);
        } catch (BadInput e) {
            return new Lookup(null, "schema " + id + " " + e.reason(), System.nanoTime());
        } catch (AvroRuntimeException | IllegalArgumentException | NullPointerException e) {
            // Avro's parser reports an undefined name with the last of these.
            String why = SafeText.quoted(String.valueOf(e.getMessage()));
            return new Lookup(null, "schema " + id + " is not valid Avro: " + why, System.nanoTime());
        }
    }

    /** Given the topic's subject, a registry looks in the context that has it. A subject may also be named otherwise. */
    private JsonNode byId(String id, String topic) throws Unavailable {
        String path = "/schemas/ids/" + id;
        String inContext = context.isEmpty() ? path : path + "?subject=" + encoded(context);
        try {
            return get(
                    topic.isEmpty() || !context.isEmpty() ? inContext : path + "?subject=" + encoded(topic + "-value"));
        } catch (BadInput | Declined e) {
            if (topic.isEmpty() || !context.isEmpty()) {
                throw e;
            }
            return get(path);
        }
    }

    private Known parse(JsonNode answer) throws Unavailable {
        String type = answer.path("schemaType").asText("AVRO");
        if (type.equals("JSON")) {
            return new Known(null, null);
        }
        List<String> texts = new ArrayList<>();
        gather(answer, context, new HashSet<>(), texts);
        if (type.equals("PROTOBUF")) {
            ProtoSchema schema = new ProtoSchema();
            texts.forEach(schema::add);
            return new Known(null, schema);
        } else if (!type.equals("AVRO")) {
            throw new BadInput("is " + SafeText.quoted(type) + ", not Avro, Protobuf or JSON");
        }
        Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
        texts.subList(0, texts.size() - 1).forEach(parser::parse);
        return new Known(parser.parse(texts.get(texts.size() - 1)), null);
    }

    /** A schema's text, after those that it refers to. Old records still need a version that has been soft-deleted. */
    private void gather(JsonNode answer, String outer, Set<String> seen, List<String> texts) throws Unavailable {
        String own = answer.path("subject").asText();
        String within = own.startsWith(":.") ? own.substring(0, own.indexOf(':', 1) + 1) : outer;
        for (JsonNode reference : answer.path("references")) {
            String subject = reference.path("subject").asText();
            int version = reference.path("version").asInt();
            String path = "/subjects/" + encoded(subject.startsWith(":.") ? subject : within + subject) + "/versions/"
                    + (version < 0 ? "latest" : version) + "?deleted=true";
            if (seen.size() >= MOST_REFERENCES) {
                throw new BadInput("refers to more than " + MOST_REFERENCES + " others");
            } else if (seen.add(path)) {
                gather(get(path), within, seen, texts);
            }
        }
        texts.add(answer.path("schema").asText());
    }

    private static String encoded(String subject) {
        return URLEncoder.encode(subject, UTF_8).replace("+", "%20");
    }

    private JsonNode get(String path) throws Unavailable {
        String problem;
        int status = 0;
        try {
            HttpURLConnection request =
                    (HttpURLConnection) URI.create(url + path).toURL().openConnection();
            request.setConnectTimeout(timeoutMillis);
            request.setReadTimeout(timeoutMillis);
            request.setInstanceFollowRedirects(false);
            request.setRequestProperty("Accept", "application/vnd.schemaregistry.v1+json, application/json");
            if (!credentials.isEmpty()) {
                String encoded = Base64.getEncoder().encodeToString(credentials.getBytes(UTF_8));
                request.setRequestProperty("Authorization", "Basic " + encoded);
            }
            status = request.getResponseCode();
            JsonNode answer = body(status < 400 ? request.getInputStream() : request.getErrorStream());
            if (status == 200 && answer.path("schema").isTextual()) {
                return answer;
            }
            // A bare 404 may come from a proxy or a wrong URL. Only the registry's own error codes make a dead letter.
            if (status == 404 && answer.path("error_code").asInt() / 100 == 404) {
                throw new BadInput("is not in the registry");
            }
            problem = status == 200 ? "gave no schema" : "answered with status " + status;
            problem += status == 401 || status == 403 ? "; check input.registry.credentials" : "";
        } catch (IOException e) {
            problem = "did not answer: " + e.getMessage();
        }
        String reason = "the schema registry at " + url + " " + problem;
        throw status >= 400 && status <= 404 ? new Declined(reason) : new Unavailable(reason);
    }

    private static JsonNode body(@Nullable InputStream stream) throws IOException {
        ObjectMapper mapper = new ObjectMapper();
        try (InputStream in = stream == null ? InputStream.nullInputStream() : stream) {
            return mapper.readTree(in.readNBytes(LARGEST_ANSWER));
        } catch (JsonProcessingException e) {
            return mapper.missingNode();
        }
    }
}
