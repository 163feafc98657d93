package io.volstream.ingest.catalogue;

import io.volstream.ingest.mapping.Mapping;
import io.volstream.ingest.settings.Setting;
import io.volstream.ingest.text.Lines;
import io.volstream.ingest.text.TextFile;
import io.volstream.model.family.Family;
import io.volstream.model.market.ExpiryTime;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.SpreadTick;
import io.volstream.model.market.OptionQuote;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The products that are known: the built-in ones, and any that a user's files add or change. Immutable. */
public final class Catalogue {
    /** Ends the name under which a product's settlements are kept apart from its live quotes, as in CL.settle. */
    public static final String SETTLEMENTS = ".settle";

    private static final String BUILT_IN = "the built-in catalogue.ini";
    private static final String RECORDED = "the recorded catalogue";

    private final Map<String, Product> products = new HashMap<>();
    private final Symbols<Product> futures;
    private final Symbols<OptionSeries> options;
    private final Symbols<OptionSeries> spreads;
    private final Map<String, Map<Setting, String>> calibrationOptions = new TreeMap<>();
    private final List<Mapping> ownMappings = new ArrayList<>();
    private final List<Mapping> builtInMappings = new ArrayList<>();
    private final String additions;

    private Catalogue(Catalogue other) {
        additions = other.additions;
        calibrationOptions.putAll(other.calibrationOptions);
        ownMappings.addAll(other.ownMappings);
        builtInMappings.addAll(other.builtInMappings);
        products.putAll(other.products);
        futures = other.futures;
        options = other.options;
        spreads = other.spreads;
    }

    /** A recorded catalogue was in force once, perhaps before its rival symbols were refused, and must still open. */
    private Catalogue(Entries entries, boolean recorded) {
        futures = new Symbols<>(product -> product, !recorded);
        options = new Symbols<>(OptionSeries::product, !recorded);
        spreads = new Symbols<>(OptionSeries::product, !recorded);
        additions = entries.textApartFrom(BUILT_IN);
        Map<String, Holidays> calendars = new HashMap<>();
        entries.all("calendar").forEach(entry -> calendars.put(key(entry.name()), calendar(entry)));
        for (Entries.Section entry : entries.all("product")) {
            Map<Setting, String> own = new EnumMap<>(Setting.class);
            for (Setting setting : Setting.values()) {
                entry.find(setting.key(), setting::checked).ifPresent(value -> own.put(setting, value));
            }
            if (!own.isEmpty()) {
                calibrationOptions.put(key(entry.name()), own);
                if (own.size() == entry.values().size()) {
                    continue; // Options alone say nothing of what the product is, so it stays an unknown one.
                }
            }
            Holidays holidays = entry.find("calendar", name -> named(calendars, "calendar", name))
                    .orElseGet(() -> Holidays.of(List.of()));
            Product product = new Product(entry, holidays);
            products.put(key(entry.name()), product);
            futures.add(entry, product, week -> product);
        }
        for (Entries.Section entry : entries.all("mapping")) {
            try {
                (entry.heading().file().equals(BUILT_IN) ? builtInMappings : ownMappings)
                        .add(new Mapping(entry.name(), entry));
            } catch (IllegalArgumentException e) {
                throw entry.heading().fault(String.valueOf(e.getMessage()));
            }
        }
        for (Entries.Section entry : entries.all("options")) {
            Product product = entry.get("product", name -> named(products, "product", name));
            boolean spread =
                    entry.find("spread-months", Integer::parseUnsignedInt).orElse(0) > 0;
            (spread ? spreads : options).add(entry, product, week -> new OptionSeries(entry, product, week));
        }
    }

    /** Returns the catalogue that is shipped. */
    public static Catalogue builtIn() {
        return BuiltIn.CATALOGUE;
    }

    /**
     * Returns the built-in catalogue with files read over it, key by key.
     *
     * @throws io.volstream.ingest.text.InputException naming the line at fault
     */
    public static Catalogue extendedBy(List<Path> files) {
        Entries entries = builtInEntries();
        for (Path path : files) {
            try (TextFile file = TextFile.open(path, StandardCharsets.UTF_8)) {
                entries.read(file.name(), file.lines());
            }
        }
        return new Catalogue(entries, false);
    }

    /** Returns the built-in catalogue with {@link #additions()} read over it. */
    public static Catalogue extendedBy(String additions) {
        if (additions.isEmpty()) {
            return builtIn();
        }
        Entries entries = builtInEntries();
        entries.read(RECORDED, new Lines(RECORDED, new StringReader(additions)));
        return new Catalogue(entries, true);
    }

    private static Entries builtInEntries() {
        Entries entries = new Entries();
        for (String resource : List.of("catalogue.ini", "mappings.ini")) {
            try (InputStream in = Objects.requireNonNull(Catalogue.class.getResourceAsStream(resource))) {
                entries.read(BUILT_IN, new Lines(BUILT_IN, new InputStreamReader(in, StandardCharsets.UTF_8)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return entries;
    }

    /** Returns what the user's files add to the built-in catalogue, as text without their comments. */
    public String additions() {
        return additions;
    }

    /** Returns the names of the products that have calibration options of their own. */
    public Set<String> productsWithOptions() {
        return Collections.unmodifiableSet(calibrationOptions.keySet());
    }

    /** Returns a product's own calibration options. Its settlements take them too, unless they have others. */
    Map<Setting, String> optionsOf(String product) {
        Map<Setting, String> own = new HashMap<>(calibrationOptions.getOrDefault(baseOf(product), Map.of()));
        own.putAll(calibrationOptions.getOrDefault(key(product), Map.of()));
        return own;
    }

    /** Returns the mappings that the user's files add. */
    public List<Mapping> ownMappings() {
        return List.copyOf(ownMappings);
    }

    /** Returns the mappings that are shipped, with any changes by the user's files. */
    public List<Mapping> builtInMappings() {
        return List.copyOf(builtInMappings);
    }

    /** Returns the product of a name in events, in any letter case. */
    public Optional<Product> findProduct(String name) {
        return Optional.ofNullable(products.getOrDefault(key(name), products.get(baseOf(name))));
    }

    /** Returns a family's product, unless the family's prices are plainly not that product's. */
    public Optional<Product> findProduct(Family family) {
        // The front future alone may be anywhere, as WTI's was in April 2020.
        return findProduct(family.product())
                .filter(product -> family.currentLevel().expiries().stream()
                        .anyMatch(expiry -> product.couldTradeAt(expiry.future())));
    }

    /** Returns this catalogue for a file that means something else by a product's name. */
    public Catalogue without(Product product) {
        Catalogue rest = new Catalogue(this);
        rest.products.remove(key(product.symbol()));
        return rest;
    }

    /** Returns the products whose futures are listed under a symbol, on any exchange, the one defined last first. */
    public List<Product> futures(String symbol) {
        return futures.inReports(symbol);
    }

    /** Returns the options that are listed under a symbol, on any exchange, those defined last first. */
    public List<OptionSeries> options(String symbol) {
        return options.inReports(symbol);
    }

    /** Returns the calendar-spread options that are listed under a symbol, likewise. */
    public List<OptionSeries> spreads(String symbol) {
        return spreads.inReports(symbol);
    }

    /**
     * Returns the product whose futures some exchanges, or Globex, list under a symbol. Their names are in lower case.
     *
     * @throws IllegalArgumentException if they list different products under it
     */
    public Optional<Product> findFutures(String symbol, Collection<String> exchanges) {
        return futures.find(symbol, exchanges);
    }

    /** Returns the options that are listed under a symbol, as {@link #findFutures} does futures. */
    public Optional<OptionSeries> findOptions(String symbol, Collection<String> exchanges) {
        return options.find(symbol, exchanges);
    }

    /**
     * Returns an event with what is known of its product: the usual time for a bare date, the tick, the margining
     * and a future's last trading day.
     * An event of an unknown product is returned as it is.
     */
    public MarketEvent complete(MarketEvent event) {
        Product product = findProduct(event.product()).orElse(null);
        if (product != null && event instanceof OptionTick option) {
            return new OptionTick(
                    option.product(),
                    option.time(),
                    option.contract(),
                    atExpiry(product, option.expiry()),
                    product.complete(option.quote()));
        }
        if (product != null && event instanceof SpreadTick spread) {
            return spread.withExpiry(atExpiry(product, spread.expiry()))
                    .withQuote(product.completeSpread(spread.quote()));
        }
        if (product != null && event instanceof Decision decision) {
            return complete(product, decision);
        }
        if (product != null && event instanceof FutureTick future && future.lastTrade() instanceof ExpiryTime.On on) {
            return future.withLastTrade(atClose(product, on));
        }
        if (product != null && event instanceof FutureTick future && future.lastTrade() == null) {
            return withRuleForLastTrade(product, future);
        }
        return event;
    }

    private static Decision complete(Product product, Decision decision) {
        ExpiryTime expiry = decision.expiry();
        OptionQuote option = decision.option();
        Decision dated = expiry == null ? decision : decision.withExpiry(atExpiry(product, expiry));
        if (option == null) {
            return dated;
        }
        return dated.withOption(
                decision.contract2().isEmpty() ? product.complete(option) : product.completeSpread(option));
    }

    private static ExpiryTime atExpiry(Product product, ExpiryTime expiry) {
        return expiry instanceof ExpiryTime.On on ? new ExpiryTime.At(product.expiryOn(on.date())) : expiry;
    }

    /** A price that is plainly another commodity's, or that comes after the rule's day, shows that the rule is not its. */
    private static FutureTick withRuleForLastTrade(Product product, FutureTick future) {
        LocalDate today = LocalDate.ofInstant(future.time(), ZoneOffset.UTC);
        return product.findMonth(future.contract(), today)
                .flatMap(product::findLastTrade)
                .filter(last -> !last.isBefore(today) && product.couldTradeAt(Math.abs(future.price())))
                .map(last -> future.withLastTrade(new ExpiryTime.At(product.closeOn(last))))
                .orElse(future);
    }

    private static ExpiryTime atClose(Product product, ExpiryTime.On day) {
        return new ExpiryTime.At(product.closeOn(day.date()));
    }

    private static Holidays calendar(Entries.Section entry) {
        List<String> rules = new ArrayList<>();
        Holidays calendar = Holidays.of(rules);
        for (String list : List.of("holidays", "closed")) {
            calendar = entry.find(list, text -> {
                        rules.addAll(Words.list(text.toLowerCase(Locale.ROOT)));
                        return Holidays.of(rules);
                    })
                    .orElse(calendar);
        }
        return calendar;
    }

    private static <T> T named(Map<String, T> known, String kind, String name) {
        T found = known.get(key(name));
        if (found == null) {
            throw new IllegalArgumentException("there is no [" + kind + " " + name + "]");
        }
        return found;
    }

    private static String baseOf(String product) {
        String name = key(product);
        return name.endsWith(SETTLEMENTS.toUpperCase(Locale.ROOT))
                ? name.substring(0, name.length() - SETTLEMENTS.length())
                : name;
    }

    private static String key(String name) {
        return Symbols.key(name);
    }

    private static final class BuiltIn {
        static final Catalogue CATALOGUE = extendedBy(List.of());
    }
}
