package dev.subspan.bench;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How long a whole process took, and what it said on standard error. */
record Timed(double seconds, String messages) {

    static Timed run(String javaOptions, String... command) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectOutput(Redirect.DISCARD);
        builder.environment().merge("JAVA_OPTS", javaOptions, (given, ours) -> given + " " + ours);
        long start = System.nanoTime();
        Process process = builder.start();
        String messages = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        if (process.waitFor() != 0) {
            throw new IllegalStateException(command[0] + " failed: " + messages);
        }
        return new Timed((System.nanoTime() - start) / 1e9, messages);
    }

    /** The number that follows this word in the messages. */
    String figure(String name) {
        Matcher matcher = Pattern.compile(name + " ([0-9.]+)").matcher(messages);
        return matcher.find() ? matcher.group(1) : "unknown";
    }

    Timed faster(Timed other) {
        return seconds <= other.seconds ? this : other;
    }
}
