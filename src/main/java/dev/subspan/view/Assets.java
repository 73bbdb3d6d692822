package dev.subspan.view;

/** The pages' files. */
final class Assets {

    private Assets() {}

    static String report(String json) {
        return "<!doctype html><script type=\"application/json\" id=\"content\">" + json.replace("<", "\\u003c")
                + "</script>";
    }
}
