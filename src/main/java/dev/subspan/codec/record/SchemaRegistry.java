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
import java.util.Base64;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.apache.avro.AvroRuntimeException;
import org.apache.avro.NameValidator;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Avro schemas by id, from a registry with Confluent's API. */
final class SchemaRegistry {

    /** The registry gave no verdict on the schema. */
    static final class Unavailable extends IOException {
        Unavailable(String reason) {
            super(reason);
        }
    }

    private static final int KEPT_SCHEMAS = 1000;
    private static final int LARGEST_ANSWER = 4 << 20;
    private static final int MOST_REFERENCES = 100;
    private static final long REFUSAL_NANOS = Duration.ofSeconds(10).toNanos();

    /** A refusal is kept for a while too, so that a flood of bad records is not a flood of requests. */
    private record Verdict(@Nullable Schema schema, String refusal, long at) {}

    private final Map<Integer, Verdict> verdicts = new LinkedHashMap<>(16, 0.75f, true);
    private final String url;
    private final String credentials;
    private final int timeoutMillis;

    SchemaRegistry(Settings settings) {
        url = settings.get(InputSettings.REGISTRY_URL).replaceFirst("/+$", "");
        credentials = settings.get(InputSettings.REGISTRY_CREDENTIALS);
        timeoutMillis = (int) settings.get(InputSettings.REGISTRY_TIMEOUT).toMillis();
        if (url.isEmpty()) {
            throw new UsageException("input.format is avro, so input.registry.url must name the schema registry");
        }
    }

    Schema schema(int id) throws Unavailable {
        Verdict verdict = verdicts.get(id);
        if (verdict == null || (verdict.schema == null && System.nanoTime() - verdict.at > REFUSAL_NANOS)) {
            verdict = fetch(id);
            verdicts.put(id, verdict);
            if (verdicts.size() > KEPT_SCHEMAS) {
                verdicts.remove(verdicts.keySet().iterator().next());
            }
        }
        if (verdict.schema == null) {
            throw new BadInput(verdict.refusal);
        }
        return verdict.schema;
    }

    private Verdict fetch(int id) throws Unavailable {
        try {
            if (id < 0) {
                throw new BadInput("is not in the registry");
            }
            Schema.Parser parser = new Schema.Parser(NameValidator.NO_VALIDATION).setValidateDefaults(false);
            return new Verdict(parse("/schemas/ids/" + id, parser, new HashSet<>()), "", 0);
        } catch (BadInput e) {
            return new Verdict(null, "schema " + id + " " + e.reason(), System.nanoTime());
        } catch (AvroRuntimeException | IllegalArgumentException | NullPointerException e) {
            // Avro's parser reports an undefined name with the last of these.
            String why = SafeText.quoted(String.valueOf(e.getMessage()));
            return new Verdict(null, "schema " + id + " is not valid Avro: " + why, System.nanoTime());
        }
    }

    private Schema parse(String path, Schema.Parser parser, Set<String> seen) throws Unavailable {
        JsonNode answer = get(path);
        String type = answer.path("schemaType").asText("AVRO");
        if (!type.equals("AVRO")) {
            throw new BadInput("is " + SafeText.quoted(type) + ", not Avro");
        }
        for (JsonNode reference : answer.path("references")) {
            String subject =
                    URLEncoder.encode(reference.path("subject").asText(), UTF_8).replace("+", "%20");
            String referred = "/subjects/" + subject + "/versions/"
                    + reference.path("version").asInt();
            if (seen.size() >= MOST_REFERENCES) {
                throw new BadInput("refers to more than " + MOST_REFERENCES + " others");
            } else if (seen.add(referred)) {
                parse(referred, parser, seen);
            }
        }
        return parser.parse(answer.path("schema").asText());
    }

    private JsonNode get(String path) throws Unavailable {
        String problem;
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
            int status = request.getResponseCode();
            JsonNode answer = body(status < 400 ? request.getInputStream() : request.getErrorStream());
            if (status == 200 && answer.path("schema").isTextual()) {
                return answer;
            }
            // A bare 404 may come from a proxy or a wrong URL. Only the registry's own codes condemn a record.
            if (status == 404 && answer.path("error_code").asInt() / 100 == 404) {
                throw new BadInput("is not in the registry");
            }
            problem = status == 200 ? "gave no schema" : "answered with status " + status;
            problem += status == 401 || status == 403 ? "; check input.registry.credentials" : "";
        } catch (IOException e) {
            problem = "did not answer: " + e.getMessage();
        }
        throw new Unavailable("the schema registry at " + url + " " + problem);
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
