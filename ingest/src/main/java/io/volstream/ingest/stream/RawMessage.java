package io.volstream.ingest.stream;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import io.volstream.ingest.tidy.TidyParser;
import io.volstream.model.market.MarketEvent;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads a feed's message: rows of the tidy layout as lines of CSV, perhaps under a header of their own, or as JSON objects, alone or in an array. */
public final class RawMessage {
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .build();

    /** So that one message of rubbish cannot flood the dead letters. */
    private static final int MOST_FAULTS = 100;

    private final TidyParser parser;
    private final Consumer<MarketEvent> events;
    private final BiConsumer<String, byte @Nullable []> faults;
    private int faultCount;

    private RawMessage(TidyParser parser, Consumer<MarketEvent> events, BiConsumer<String, byte @Nullable []> faults) {
        this.parser = parser;
        this.events = events;
        this.faults = faults;
    }

    /** Gives each good row to one consumer, and the reason and text of each bad one to another. */
    public static void read(
            byte @Nullable [] value,
            TidyParser parser,
            Consumer<MarketEvent> events,
            BiConsumer<String, byte @Nullable []> faults) {
        if (value == null || value.length == 0) {
            faults.accept(value == null ? "the value is null" : "the value is empty", value);
            return;
        }
        String text;
        try {
            text = StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(value))
                    .toString();
        } catch (CharacterCodingException e) {
            faults.accept("the value is not UTF-8 text", value);
            return;
        }
        RawMessage message = new RawMessage(parser, events, faults);
        message.read(text.startsWith("\uFEFF") ? text.substring(1) : text);
        if (message.faultCount > MOST_FAULTS) {
            faults.accept((message.faultCount - MOST_FAULTS) + " more rows cannot be read", value);
        }
    }

    private void read(String text) {
        // A document that spans lines is read whole. Otherwise each line stands alone, so a bad one costs no other.
        if (isJson(text) && text.strip().indexOf('\n') >= 0 && isWellFormed(text)) {
            readJson(text, "");
            return;
        }
        Iterator<String> lines = text.lines().iterator();
        List<String> header = List.of();
        for (int number = 1; lines.hasNext(); number++) {
            String line = lines.next();
            String place = "line " + number + ": ";
            if (isJson(line)) {
                readJson(line, place);
            } else {
                header = readCsv(line, place, header);
            }
        }
    }

    /** Reads a line under the message's own header, if it has had one, and returns the header of the next line. */
    private List<String> readCsv(String line, String place, List<String> header) {
        List<String> next = new ArrayList<>(header);
        attempt(place, () -> line, () -> {
            Optional<List<String>> own = TidyParser.findOwnHeader(line);
            if (own.isPresent()) {
                next.clear();
                next.addAll(own.get());
                return Optional.empty();
            }
            return header.isEmpty() ? parser.parseLine(line) : parser.parseLine(line, header);
        });
        return next;
    }

    private void readJson(String text, String place) {
        try (JsonParser json = JSON.createParser(text)) {
            for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
                if (token == JsonToken.START_OBJECT) {
                    int start = (int) json.currentTokenLocation().getCharOffset();
                    String row = place.isEmpty()
                            ? "line " + json.currentTokenLocation().getLineNr() + ": "
                            : place;
                    Map<String, String> fields = readFields(json);
                    int end = (int) json.currentTokenLocation().getCharOffset() + 1;
                    attempt(row, () -> text.substring(start, end), () -> Optional.of(parser.parseFields(fields)));
                } else if (token.isScalarValue()) {
                    fault(place + "a row must be a JSON object", json::getText);
                }
            }
        } catch (JsonProcessingException e) {
            fault(place + "not valid JSON: " + e.getOriginalMessage(), () -> text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns an object's fields as they were written, so that a number is parsed once, as in a file. */
    private static Map<String, String> readFields(JsonParser json) throws IOException {
        Map<String, String> fields = new HashMap<>();
        for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
            if (json.nextToken() != JsonToken.VALUE_NULL) {
                fields.put(name, json.getText());
                json.skipChildren();
            }
        }
        return fields;
    }

    private void attempt(String place, Text text, Supplier<Optional<MarketEvent>> row) {
        Optional<MarketEvent> event;
        try {
            event = row.get();
        } catch (RuntimeException e) {
            fault(place + e.getMessage(), text);
            return;
        }
        event.ifPresent(events);
    }

    private void fault(String reason, Text text) {
        try {
            if (++faultCount <= MOST_FAULTS) {
                faults.accept(reason, text.get().getBytes(StandardCharsets.UTF_8));
            }
        } catch (IOException e) {
            faults.accept(reason, null);
        }
    }

    private static boolean isJson(String text) {
        String start = text.stripLeading();
        return start.startsWith("{") || start.startsWith("[");
    }

    private static boolean isWellFormed(String text) {
        try (JsonParser json = JSON.createParser(text)) {
            while (json.nextToken() != null) {
                json.skipChildren();
            }
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    private interface Text {
        String get() throws IOException;
    }
}
