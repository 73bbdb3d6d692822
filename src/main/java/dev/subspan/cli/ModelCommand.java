package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.Entry;
import dev.subspan.config.HttpSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Works on the models of a running service, through its API. */
@Command(
        name = "model",
        description = "Teaches, exports, imports or otherwise changes a stream's model in a running service.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan model export pump-7 pump.model",
            "  subspan model import pump-8 pump.model --url http://subspan:8080",
            "  subspan model teach pump-7 cleaning --from 2026-12-21T10:00:00Z --to 2026-12-21T10:20:00Z",
            "  subspan model merge pump-7 3 5",
            "  subspan model baseline pump-7",
            "  subspan model freeze pump-8"
        })
final class ModelCommand {

    private static final String BYTES = "application/octet-stream";
    private static final String JSON = "application/json";
    private static final String STANDARD = "-";

    /** A stream, and the service that has it. */
    static final class Target {
        @Parameters(index = "0", paramLabel = "STREAM", description = "The stream's name.")
        String stream = "";

        @Option(names = "--url", paramLabel = "URL", description = "Any instance; the one on this machine by default.")
        @Nullable
        String url;

        @Option(names = "--config", paramLabel = "FILE", description = "YAML settings, for http.port and http.token.")
        @Nullable
        Path config;

        @Option(names = "--set", paramLabel = "NAME=VALUE", description = "One setting.")
        List<String> assignments = new ArrayList<>();

        ApiClient client() {
            List<Entry> flags = assignments.stream().map(Settings::assignment).toList();
            Settings settings = Settings.load(config, System.getenv(), flags);
            String local = HttpSettings.localUrl(settings, settings.get(HttpSettings.PORT));
            return new ApiClient(url == null ? local : url, settings.get(HttpSettings.TOKEN), stream);
        }
    }

    @Command(name = "export", description = "Saves a stream's model, with its regimes' names, to a file.")
    void export(
            @Mixin Target target,
            @Parameters(index = "1", paramLabel = "FILE", description = "Or - for standard output.") Path file) {
        byte[] model = target.client().call("GET", "/model", BYTES, new byte[0]);
        if (file.toString().equals(STANDARD)) {
            System.out.writeBytes(model);
            System.out.flush();
        } else {
            ModelFile.write(file, model);
            Messages.say("saved the model of " + target.stream + " to " + file);
        }
    }

    @Command(name = "import", description = "Starts a stream from a model file.")
    void importModel(
            @Mixin Target target,
            @Parameters(index = "1", paramLabel = "FILE", description = "Or - for standard input.") Path file,
            @Option(names = "--replace", description = "Even if it has regimes; its ids take the file's meanings.")
                    boolean replace) {
        byte[] model;
        try {
            model = file.toString().equals(STANDARD) ? System.in.readAllBytes() : Files.readAllBytes(file);
        } catch (IOException e) {
            throw UsageException.cannot("read", file, e);
        }
        target.client().call("PUT", "/model?replace=" + replace, BYTES, model);
        Messages.say(target.stream + " goes on from " + file);
    }

    @Command(name = "freeze", description = "Stops a stream's learning. It goes on answering.")
    void freeze(@Mixin Target target) {
        setFrozen(target, true);
    }

    @Command(name = "unfreeze", description = "Lets a frozen stream learn again.")
    void unfreeze(@Mixin Target target) {
        setFrozen(target, false);
    }

    @Command(name = "reset", description = "Forgets a stream's regimes and names. New regimes get new ids.")
    void reset(@Mixin Target target) {
        target.client().call("POST", "/reset", JSON, new byte[0]);
        Messages.say(target.stream + " starts afresh");
    }

    @Command(name = "delete", description = "Forgets a stream whole. If its name comes back, its ids start from 0.")
    void delete(@Mixin Target target) {
        target.client().call("DELETE", "", JSON, new byte[0]);
        Messages.say(target.stream + " is deleted");
    }

    @Command(
            name = "teach",
            description = "Names a stretch of time. Stretches with one name are one regime from then on.")
    void teach(
            @Mixin Target target,
            @Parameters(index = "1", paramLabel = "NAME", description = "Such as cleaning.") String name,
            @Option(
                            names = "--from",
                            required = true,
                            paramLabel = "TIME",
                            description = "Epoch milliseconds or ISO 8601.")
                    String from,
            @Option(names = "--to", required = true, paramLabel = "TIME", description = "Likewise, and included.")
                    String to)
            throws IOException {
        ObjectNode body = JsonNodeFactory.instance
                .objectNode()
                .put("name", name)
                .put("from", from)
                .put("to", to);
        JsonNode taught = new ObjectMapper()
                .readTree(target.client()
                        .call("POST", "/teach", JSON, body.toString().getBytes(UTF_8)));
        Messages.say(
                "regime " + taught.path("cluster").asInt() + " of " + target.stream + " is " + SafeText.quoted(name)
                        + (taught.path("learned").asBoolean()
                                ? ""
                                : "; the stretch was too old to learn from, so its regime was named"));
    }

    @Command(name = "merge", description = "Makes one regime of several, for good. The first keeps its id.")
    void merge(
            @Mixin Target target,
            @Parameters(index = "1..*", arity = "2..*", paramLabel = "ID", description = "The regimes.")
                    List<Integer> ids) {
        target.client().call("POST", "/merge", JSON, ("{\"clusters\":" + ids + "}").getBytes(UTF_8));
        Messages.say("they are now regime " + ids.get(0) + " of " + target.stream);
    }

    @Command(
            name = "baseline",
            description = "Takes a stream as it is now for healthy. Its answers then carry a departure.")
    void baseline(@Mixin Target target, @Option(names = "--clear", description = "Ends that.") boolean clear) {
        target.client().call(clear ? "DELETE" : "PUT", "/baseline", JSON, new byte[0]);
        Messages.say(target.stream + (clear ? " has no baseline now" : " is taken for healthy as it is now"));
    }

    private static void setFrozen(Target target, boolean frozen) {
        target.client().call("PUT", "/frozen", JSON, ("{\"frozen\":" + frozen + "}").getBytes(UTF_8));
        Messages.say(target.stream + (frozen ? " is frozen" : " learns again"));
    }
}
