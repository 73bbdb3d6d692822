package dev.subspan.cli;

/** Lets the tests of other packages run a command in this process. */
public final class Commands {

    private Commands() {}

    public static int run(String... arguments) {
        return Main.run(arguments);
    }
}
