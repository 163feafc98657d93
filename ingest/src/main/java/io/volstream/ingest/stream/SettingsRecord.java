package io.volstream.ingest.stream;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.ingest.catalogue.Settings;
import io.volstream.ingest.settings.ProductSettings;
import io.volstream.ingest.settings.Setting;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What an instance works under, as the settings topic records it: once as it starts, and once for each product at the
 * offset from which it holds there.
 *
 * @param log the id of the quotes topic, since offsets mean nothing in one that was made again
 * @param partitions how many partitions the products are spread over, which stays when the topic gains some
 * @param maxProducts the most products in one partition
 * @param settings the options and the catalogue
 */
public record SettingsRecord(String log, int partitions, int maxProducts, Settings settings) {
    /** Starts the key of an instance's record, which goes on with its id, a slash and its name. */
    public static final String INSTANCE = "instance/";

    /** Starts the key of a product's record, which goes on with the offset, a slash and its name. */
    public static final String PRODUCT = "product/";

    /** The default of {@link #maxProducts()}: several times what one thread can fit each second. */
    public static final int MAX_PRODUCTS = 1000;

    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * Returns the record in a value.
     *
     * @throws IllegalArgumentException if it is damaged, or of a later release
     */
    public static SettingsRecord read(byte[] bytes) {
        JsonNode json;
        try {
            json = JSON.readTree(bytes);
        } catch (IOException e) {
            throw new IllegalArgumentException("it is not JSON", e);
        }
        if (json.path("version").asInt() < 1 || json.path("version").asInt() > VERSION) {
            throw new IllegalArgumentException("it is not of a format version that this release reads");
        }
        Map<Setting, String> options = new HashMap<>();
        json.path("options")
                .properties()
                .forEach(option -> options.put(
                        Setting.find(option.getKey())
                                .orElseThrow(() -> new IllegalArgumentException(
                                        "--" + option.getKey() + " is of a later release")),
                        option.getValue().asText()));
        return new SettingsRecord(
                json.path("log").asText(),
                json.path("partitions").asInt(),
                json.path("maxProducts").asInt(),
                Settings.of(options, Catalogue.extendedBy(json.path("catalogue").asText())));
    }

    /** Returns the record as a value. */
    public byte[] toBytes() {
        ObjectNode json = JSON.createObjectNode()
                .put("version", VERSION)
                .put("log", log)
                .put("partitions", partitions)
                .put("maxProducts", maxProducts);
        ObjectNode options = json.putObject("options");
        settings.options().forEach((setting, value) -> options.put(setting.key(), value));
        return json.put("catalogue", settings.catalogue().additions())
                .toString()
                .getBytes(StandardCharsets.UTF_8);
    }

    /** Returns what another instance has otherwise, in a user's words; nothing if the two give the same families. */
    public List<String> differencesOf(SettingsRecord other) {
        List<String> differences = new ArrayList<>();
        for (Setting setting : Setting.values()) {
            String ours = settings.options().getOrDefault(setting, setting.byDefault());
            String theirs = other.settings.options().getOrDefault(setting, setting.byDefault());
            if (!ProductSettings.of(Map.of(setting, ours)).equals(ProductSettings.of(Map.of(setting, theirs)))) {
                differences.add("--" + setting.key() + " " + theirs + " for our " + ours);
            }
        }
        if (other.maxProducts != maxProducts) {
            differences.add("--max-products " + other.maxProducts + " for our " + maxProducts);
        }
        if (!other.settings.catalogue().additions().equals(settings.catalogue().additions())) {
            differences.add("another --catalogue");
        }
        return differences;
    }
}
