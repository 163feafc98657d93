package io.volstream.publisher.dashboard;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the dashboard's files into one page, whose policy lets it run nothing else and load nothing from elsewhere. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Pattern SLOT = Pattern.compile("\\{\\{(\\w+)}}");

    private Page() {}

    /** Returns the page that follows the server it came from. It holds no data. */
    public static String live() {
        return assemble("null", "'self'");
    }

    /** Returns a page that shows some JSON and connects to nothing. */
    static String saved(String json) {
        // Within JSON a '<' can only be in a string, where its escape means the same and cannot end the element.
        return assemble(json.replace("<", "\\u003c"), "'none'");
    }

    private static String assemble(String data, String connect) {
        String style = read(UPLOT + "dist/uPlot.min.css") + read("page.css");
        String script = "/* uPlot\n" + read(UPLOT + "LICENSE") + "*/\n" + read(UPLOT + "dist/uPlot.iife.min.js")
                + Modules.link("main.js", Page::read);
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; connect-src " + connect
                + "; style-src " + hash(style) + "; script-src " + hash(script);
        Map<String, String> slots = Map.of("policy", policy, "style", style, "script", script, "data", data);
        return SLOT.matcher(read("page.html"))
                .replaceAll(slot -> Matcher.quoteReplacement(Objects.requireNonNull(slots.get(slot.group(1)))));
    }

    /** Reads a resource with the line ends that a browser hashes. */
    private static String read(String resource) {
        try (InputStream in = Objects.requireNonNull(
                Page.class.getResourceAsStream(resource), resource + " is not on the class path")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n") + "\n";
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }
}
