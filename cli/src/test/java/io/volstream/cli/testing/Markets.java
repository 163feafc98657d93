package io.volstream.cli.testing;

import io.volstream.ingest.tidy.TidyWriter;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.OptionQuote;
import io.volstream.model.market.OptionType;
import io.volstream.model.market.YearFraction;
import io.volstream.model.testing.PlainBlack;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Small invented markets that are quick to fit, and what {@code calibrate} makes of them. */
public final class Markets {
    public static final Instant START = Instant.parse("2024-03-01T15:00:00Z");

    private Markets() {}

    /** Returns the events of one second: a future that wanders over several levels, and a smile of one expiry. */
    public static List<MarketEvent> tick(String product, Instant start, int second) {
        return tick(product, "M1", start, second);
    }

    /** Returns the events of one second, on a contract of a given name. */
    public static List<MarketEvent> tick(String product, String contract, Instant start, int second) {
        Instant time = start.plusSeconds(second);
        Instant expiry = start.plus(Duration.ofDays(150));
        double future = Math.rint(8000 + 120 * Math.sin(second / 3.0 + product.length())) / 100;
        List<MarketEvent> events = new ArrayList<>(List.of(new FutureTick(product, time, contract, null, future)));
        for (double strike = 60; strike <= 100; strike += 4) {
            OptionType type = strike < 80 ? OptionType.PUT : OptionType.CALL;
            double sigma = 0.3 - 0.1 * Math.log(strike / future);
            double cents = Math.rint(100
                    * PlainBlack.price(type, future, strike, sigma * Math.sqrt(YearFraction.between(time, expiry))));
            OptionQuote quote =
                    OptionQuote.ofBidAsk(type, ExerciseStyle.EUROPEAN, strike, (cents - 2) / 100, (cents + 2) / 100);
            events.add(new OptionTick(product, time, contract, new ExpiryTime.At(expiry), quote));
        }
        return events;
    }

    /** Returns a person's decision on the call at 84 of a {@link #tick}, at a price a little over its own. */
    public static MarketEvent decision(MarketEvent.Decision.Action action, List<MarketEvent> tick) {
        OptionTick call = (OptionTick) tick.get(7);
        OptionQuote price = OptionQuote.ofPrice(
                OptionType.CALL, ExerciseStyle.EUROPEAN, 84, call.quote().ask() + 0.01);
        return MarketEvent.Decision.of(call.product(), call.time(), action, call.contract(), call.expiry(), price, "");
    }

    /** Returns the events of the seconds from one up to another. */
    public static List<MarketEvent> ticks(String product, int from, int to) {
        return IntStream.range(from, to)
                .boxed()
                .flatMap(second -> tick(product, START, second).stream())
                .toList();
    }

    /** Returns one second of a product with some expiries, two days apart, that each have a future and some strikes. */
    public static List<MarketEvent> wide(String product, int expiries, int strikes, int second) {
        Instant time = START.plusSeconds(second);
        double future = Math.rint(8000 + 400 * Math.sin(second / 8.0)) / 100;
        List<MarketEvent> events = new ArrayList<>();
        for (int i = 0; i < expiries; i++) {
            Instant expiry = START.plus(Duration.ofDays(60 + 2L * i));
            double stdev = 0.3 * Math.sqrt(YearFraction.between(START, expiry));
            events.add(new FutureTick(product, time, "M" + i, null, future));
            for (int k = 0; k < strikes; k++) {
                double strike = Math.rint(8000 * Math.exp(stdev * (3.0 * k / (strikes - 1) - 1.5))) / 100;
                OptionType type = strike < 80 ? OptionType.PUT : OptionType.CALL;
                double cents = Math.rint(100 * PlainBlack.price(type, future, strike, stdev));
                OptionQuote quote = OptionQuote.ofBidAsk(
                        type, ExerciseStyle.EUROPEAN, strike, (cents - 2) / 100, (cents + 2) / 100);
                events.add(new OptionTick(product, time, "M" + i, new ExpiryTime.At(expiry), quote));
            }
        }
        return events;
    }

    /** Returns events in the tidy layout. */
    public static String csv(List<MarketEvent> events) {
        StringWriter text = new StringWriter();
        TidyWriter writer = new TidyWriter(text);
        events.forEach(writer::write);
        try {
            writer.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString();
    }

    /** Returns the lines that {@code calibrate --json} prints for some events. */
    public static List<String> calibrate(List<MarketEvent> events, String... options) throws IOException {
        Path file = Files.writeString(Files.createTempFile("quotes", ".csv"), csv(events));
        try {
            return Commands.lines(List.of(options), "calibrate", file.toString(), "--json");
        } finally {
            Files.delete(file);
        }
    }

    /** Sorts families as JSON by product, and keeps the order of each product's. */
    public static List<String> byProduct(List<String> families) {
        return families.stream()
                .sorted(Comparator.comparing(line -> line.substring(0, line.indexOf(','))))
                .toList();
    }

    /** Writes events to a new file in the tidy layout, and returns its path. */
    public static String file(Path directory, List<MarketEvent> events) throws IOException {
        return Files.writeString(Files.createTempFile(directory, "quotes", ".csv"), csv(events))
                .toString();
    }
}
