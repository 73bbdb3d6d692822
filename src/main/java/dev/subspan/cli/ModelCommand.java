package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import dev.subspan.codec.state.ModelFile;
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
            "  subspan model merge pump-7 3 5 --dry-run",
            "  subspan model edits pump-7",
            "  subspan model undo pump-7 4",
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

    /** Whether an edit is only previewed. */
    static final class Preview {
        @Option(names = "--dry-run", description = "Says what would change, and changes nothing.")
        boolean dryRun;
    }

    /** A name for a range of one stream's time. */
    static final class NamedRange {
        @Mixin
        Target target = new Target();

        @Parameters(index = "1", paramLabel = "NAME", description = "Such as cleaning.")
        String name = "";

        @Option(
                names = "--from",
                required = true,
                paramLabel = "TIME",
                description = "Epoch milliseconds, ISO 8601, or such as now-2h.")
        String from = "";

        @Option(names = "--to", required = true, paramLabel = "TIME", description = "Likewise.")
        String to = "";

        String json() {
            return JsonNodeFactory.instance
                    .objectNode()
                    .put("name", name)
                    .put("from", from)
                    .put("to", to)
                    .toString();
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

    @Command(
            name = "reset",
            description = "Forgets a stream's regimes. New ones get new ids, and the past keeps its names.")
    void reset(@Mixin Target target) {
        target.client().call("POST", "/reset", JSON, new byte[0]);
        Messages.say(target.stream + " starts afresh");
    }

    @Command(name = "delete", description = "Forgets a stream whole. If its name comes back, its ids start from 0.")
    void delete(@Mixin Target target) {
        target.client().call("DELETE", "", JSON, new byte[0]);
        Messages.say(target.stream + " is deleted");
    }

    @Command(name = "name", description = "Names a regime. An empty name removes it.")
    void name(
            @Mixin Target target,
            @Parameters(index = "1", paramLabel = "ID", description = "The regime.") int id,
            @Parameters(index = "2", paramLabel = "NAME", description = "Such as idle.") String name,
            @Mixin Preview preview)
            throws IOException {
        String body = JsonNodeFactory.instance.objectNode().put("name", name).toString();
        edit(target, "PUT", "/clusters/" + id + "/name", body, preview);
    }

    @Command(
            name = "teach",
            description = "Names a stretch of time, and has the model give later samples like it that name.")
    void teach(@Mixin NamedRange range, @Mixin Preview preview) throws IOException {
        edit(range.target, "POST", "/teach", range.json(), preview);
    }

    @Command(
            name = "relabel",
            description = "Corrects the history of a stretch of time, and teaches the model nothing.")
    void relabel(@Mixin NamedRange range, @Mixin Preview preview) throws IOException {
        edit(range.target, "POST", "/relabel", range.json(), preview);
    }

    @Command(name = "merge", description = "Makes one regime of several. The first keeps its id.")
    void merge(
            @Mixin Target target,
            @Parameters(index = "1..*", arity = "2..*", paramLabel = "ID", description = "The regimes.")
                    List<Integer> ids,
            @Mixin Preview preview)
            throws IOException {
        edit(target, "POST", "/merge", "{\"clusters\":" + ids + "}", preview);
    }

    @Command(name = "edits", description = "Lists a stream's edits, newest first, each after its id.")
    void edits(@Mixin Target target) throws IOException {
        List<String> lines = EditLines.list(ask(target, "GET", "/edits", "").path("edits"));
        lines.forEach(System.out::println);
        if (lines.isEmpty()) {
            Messages.say(target.stream + " has no edits");
        }
    }

    @Command(name = "undo", description = "Takes back an edit, in the model and in the history.")
    void undo(
            @Mixin Target target,
            @Parameters(index = "1", paramLabel = "EDIT", description = "Its id, as 'model edits' lists it.") long id,
            @Mixin Preview preview)
            throws IOException {
        edit(target, "DELETE", "/edits/" + id, "", preview);
    }

    @Command(
            name = "baseline",
            description =
                    "Takes a stream's latest samples, or a past range, for healthy. Its answers then carry a departure.")
    void baseline(@Mixin Target target, @Mixin BaselineRequest request) throws IOException {
        Messages.say(
                BaselineRequest.summary(target.stream, ask(target, request.method(), "/baseline", request.json())));
    }

    private static void edit(Target target, String method, String route, String body, Preview preview)
            throws IOException {
        JsonNode answer = ask(target, method, route + (preview.dryRun ? "?dryRun=true" : ""), body);
        EditLines.sayEffect(target.stream, answer, method.equals("DELETE"));
    }

    private static JsonNode ask(Target target, String method, String route, String body) throws IOException {
        return new ObjectMapper().readTree(target.client().call(method, route, JSON, body.getBytes(UTF_8)));
    }

    private static void setFrozen(Target target, boolean frozen) {
        target.client().call("PUT", "/frozen", JSON, ("{\"frozen\":" + frozen + "}").getBytes(UTF_8));
        Messages.say(target.stream + (frozen ? " is frozen" : " learns again"));
    }
}
