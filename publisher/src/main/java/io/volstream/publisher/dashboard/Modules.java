package io.volstream.publisher.dashboard;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Links JavaScript modules into one script, in which each keeps a scope of its own. A saved page must be one file, and a
 * browser would not send the token for a module. The linter allows only named imports and exports, and no cycle.
 */
final class Modules {
    private static final Pattern IMPORT =
            Pattern.compile("^import (\\{[\\w$,\\s]*}) from \"\\./(\\w+\\.js)\";", Pattern.MULTILINE);
    private static final Pattern EXPORT =
            Pattern.compile("^export ((?:const|class|function|async function) ([\\w$]+))", Pattern.MULTILINE);

    private final UnaryOperator<String> sources;
    private final Map<String, String> linked = new LinkedHashMap<>();

    private Modules(UnaryOperator<String> sources) {
        this.sources = sources;
    }

    /** Returns a module with all that it imports, given what reads a module by its file's name. */
    static String link(String main, UnaryOperator<String> sources) {
        Modules modules = new Modules(sources);
        modules.add(main);
        return "const modules = {};\n" + String.join("", modules.linked.values());
    }

    private void add(String name) {
        if (linked.containsKey(name)) {
            return;
        }
        String source = sources.apply(name);
        IMPORT.matcher(source).results().forEach(imported -> add(imported.group(2)));
        Matcher exports = EXPORT.matcher(IMPORT.matcher(source).replaceAll("const $1 = modules[\"$2\"];"));
        String names = exports.results().map(export -> export.group(2)).collect(Collectors.joining(", "));
        linked.put(
                name,
                "modules[\"" + name + "\"] = (() => {\n" + exports.replaceAll("$1") + "return { " + names
                        + " };\n})();\n");
    }
}
