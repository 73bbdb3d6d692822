package dev.subspan.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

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
        description = "Exports, imports, freezes, resets or deletes a stream's model in a running service.",
        synopsisSubcommandLabel = "COMMAND",
        footerHeading = "%nExamples:%n",
        footer = {
            "  subspan model export pump-7 pump.model",
            "  subspan model import pump-8 pump.model --url http://subspan:8080",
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

    @Command(name = "export", description = "Saves a stream's model, with its cluster names, to a file.")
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
            @Option(names = "--replace", description = "Even if it has clusters; its ids take the file's meanings.")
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

    @Command(name = "reset", description = "Forgets a stream's clusters and names. New clusters get new ids.")
    void reset(@Mixin Target target) {
        target.client().call("POST", "/reset", JSON, new byte[0]);
        Messages.say(target.stream + " starts afresh");
    }

    @Command(name = "delete", description = "Forgets a stream whole. If its name comes back, its ids start from 0.")
    void delete(@Mixin Target target) {
        target.client().call("DELETE", "", JSON, new byte[0]);
        Messages.say(target.stream + " is deleted");
    }

    private static void setFrozen(Target target, boolean frozen) {
        target.client().call("PUT", "/frozen", JSON, ("{\"frozen\":" + frozen + "}").getBytes(UTF_8));
        Messages.say(target.stream + (frozen ? " is frozen" : " learns again"));
    }
}
