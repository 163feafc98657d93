package io.volstream.ingest.catalogue;

import io.volstream.ingest.text.Cells;
import io.volstream.ingest.text.Notation;
import io.volstream.ingest.text.Stamp;
import io.volstream.model.curve.CurvePrior;
import io.volstream.model.market.ExerciseStyle;
import io.volstream.model.market.OptionQuote;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A family of futures and the options on them. Immutable. */
public final class Product {
    /** The letters of January to December in contract names. */
    public static final String MONTH_CODES = "FGHJKMNQUVXZ";

    private static final Pattern MONTH_AND_YEAR = Pattern.compile("([" + MONTH_CODES + "])(\\d\\d?)");

    /** Listed strikes reach to some times the future. */
    private static final double FAR_STRIKE = 4;

    private final String symbol;
    private final String description;
    private final String name;
    private final String exchange;
    private final double lowestStrike;
    private final double highestStrike;
    private final double tick;
    private final double dollarsBelow;
    private final double lot;
    private final ExerciseStyle style;
    private final boolean margined;
    private final TimeOfDay close;
    private final TimeOfDay expiry;
    private final Holidays holidays;
    private final String optionMonths;
    private final @Nullable DatedRule lastTrade;
    private final @Nullable DatedRule optionExpiry;
    private final CurvePrior curvePrior;
    /** A feed asks at every tick of a future. */
    private final Map<YearMonth, Optional<LocalDate>> lastTrades = new ConcurrentHashMap<>();

    Product(Entries.Section entry, Holidays holidays) {
        this.holidays = holidays;
        symbol = entry.name();
        name = entry.find("name", text -> text).orElse(symbol);
        exchange = entry.find("exchange", Cells::key).orElse("");
        double[] strikes = entry.find("strikes", Product::range).orElse(new double[] {0, Double.POSITIVE_INFINITY});
        lowestStrike = strikes[0];
        highestStrike = strikes[1];
        description = name + entry.find("unit", unit -> " in " + unit).orElse("");
        tick = entry.find("tick", Words::positive).orElse(Double.NaN);
        dollarsBelow = entry.find("dollars-below", Words::positive).orElse(0.0);
        lot = entry.find("lot", Words::positive).orElse(Double.NaN);
        style = entry.find("style", word -> Words.constant(ExerciseStyle.class, word))
                .orElse(ExerciseStyle.AMERICAN);
        margined = entry.find("margined", word -> Words.constant(Answer.class, word) == Answer.YES)
                .orElse(false);
        close = entry.get("time", Product::timeOfDay);
        expiry = entry.find("expiry-time", Product::timeOfDay).orElse(close);
        optionMonths = entry.find("option-months", Product::monthCodes).orElse(MONTH_CODES);
        lastTrade = entry.find("last-trade", this::rule).orElse(null);
        optionExpiry = entry.find("option-expiry", this::rule).orElse(null);
        CurvePrior shaped = entry.find(
                        "maturity-effect", text -> CurvePrior.neutral().withMaturityEffect(ratios(text)))
                .orElse(CurvePrior.neutral());
        curvePrior = entry.find("residual", text -> shaped.withResidual(Words.positive(text)))
                .orElse(shaped);
    }

    private static Map<Double, Double> ratios(String text) {
        Map<Double, Double> byYears = new TreeMap<>();
        for (String point : Words.list(text)) {
            String[] parts = point.split("\\s*y\\s+", -1);
            if (parts.length != 2 || byYears.put(Words.positive(parts[0]), Words.positive(parts[1])) != null) {
                throw new IllegalArgumentException("'" + point + "' is not a new time and its ratio, such as 0.5y 0.8");
            }
        }
        return byYears;
    }

    private static TimeOfDay timeOfDay(String text) {
        String[] parts = text.split("\\s+", -1);
        if (parts.length != 2) {
            throw new IllegalArgumentException("'" + text + "' is not a time and zone such as 14:30 America/New_York");
        }
        return new TimeOfDay(LocalTime.parse(parts[0]), ZoneId.of(parts[1]));
    }

    private static double[] range(String text) {
        double[] ends = Arrays.stream(text.split("\\s+to\\s+", -1))
                .mapToDouble(Words::positive)
                .toArray();
        if (ends.length != 2 || ends[0] >= ends[1]) {
            throw new IllegalArgumentException("'" + text + "' is not a range such as 5 to 500");
        }
        return ends;
    }

    private static String monthCodes(String text) {
        String codes = text.replaceAll("[ ,]", "").toUpperCase(Locale.ROOT);
        if (!codes.matches("[" + MONTH_CODES + "]+")) {
            throw new IllegalArgumentException("'" + text + "' is not a choice from " + MONTH_CODES);
        }
        return codes;
    }

    DatedRule rule(String text) {
        return new DatedRule(text, holidays, lastTrade);
    }

    /** Returns the product's name in events, such as CL. */
    public String symbol() {
        return symbol;
    }

    /** Returns the product's name and unit in words. */
    public String description() {
        return description;
    }

    /** Returns the style of an option whose source does not give one. */
    public ExerciseStyle style() {
        return style;
    }

    /** Returns how many of the units that it is priced by, such as barrels, are in one lot, if the catalogue says. */
    public Optional<Double> findLot() {
        return Double.isNaN(lot) ? Optional.empty() : Optional.of(lot);
    }

    /** Returns whether its prices are written in cents by some and in dollars by others. */
    public boolean hasTwoUnits() {
        return dollarsBelow > 0;
    }

    /** Returns whether its options are margined like futures whatever style their source gives. */
    public boolean isAlwaysMargined() {
        return margined;
    }

    /** Returns the exchange in lower case, or nothing for a product whose symbols hold on any. */
    public String exchange() {
        return exchange;
    }

    /** Returns whether some words, such as a report's heading, have a telling one in common with the product's name. */
    public boolean isNamedIn(String text) {
        List<String> words = List.of(text.toLowerCase(Locale.ROOT).split("\\W+", -1));
        return Arrays.stream(name.toLowerCase(Locale.ROOT).split("\\W+", -1))
                .filter(word -> word.length() > 2 && !word.equals("oil"))
                .anyMatch(word -> words.contains(word) || words.contains(word.replaceFirst("s$", "")));
    }

    /** Returns false for a typical strike or future that is plainly another commodity's, or in another unit. */
    public boolean couldTradeAt(double price) {
        return !(price < lowestStrike || price > highestStrike);
    }

    /** Returns the moment on a day at which the product settles. */
    public Instant closeOn(LocalDate day) {
        return close.on(day);
    }

    /** Returns the moment on a day at which its options expire. */
    public Instant expiryOn(LocalDate day) {
        return expiry.on(day);
    }

    /** Tells of an expiry at midnight, which is most likely a date that a program has given a time and a zone. */
    public void doubtMidnight(String column, Stamp stamp, Notation.Doubts doubts) {
        ZoneId zone = stamp.zone();
        if (zone != null
                && LocalTime.MIDNIGHT.equals(stamp.time())
                && !stamp.instant(zone).equals(expiryOn(stamp.date()))) {
            doubts.tell(
                    "midnight " + symbol,
                    () -> "the " + column + " " + stamp.instant(zone) + " is at midnight, and is read so, but " + symbol
                            + " expires at " + expiry.time() + " " + expiry.zone() + "; a date alone means that time");
        }
    }

    /** Returns the last business day before a day. */
    public LocalDate businessDayBefore(LocalDate day) {
        return holidays.back(day, 1);
    }

    /** Returns whether the exchange is open on a day. */
    boolean opensOn(LocalDate day) {
        return holidays.isBusinessDay(day);
    }

    /** Returns the name of a month's future, such as CLK24. */
    public String contract(YearMonth month) {
        return contract(symbol, month);
    }

    /** Returns the name of a month's future on any symbol. */
    public static String contract(String symbol, YearMonth month) {
        int year = month.getYear() % 100;
        return symbol + MONTH_CODES.charAt(month.getMonthValue() - 1) + (year < 10 ? "0" : "") + year;
    }

    /** Returns the month of the future that a month's options exercise into. */
    public YearMonth underlying(YearMonth optionMonth) {
        YearMonth month = optionMonth;
        while (optionMonths.indexOf(MONTH_CODES.charAt(month.getMonthValue() - 1)) < 0) {
            month = month.plusMonths(1);
        }
        return month;
    }

    /** Returns the last trading day of a month's future, if the catalogue has a rule for it. */
    public Optional<LocalDate> findLastTrade(YearMonth month) {
        return lastTrades.computeIfAbsent(
                month, key -> Optional.ofNullable(lastTrade).flatMap(rule -> rule.find(key, 1)));
    }

    /** Returns the month of a future that is named as in CLK24 or CLK4: the first such from the year before a day. */
    public Optional<YearMonth> findMonth(String contract, LocalDate day) {
        Matcher parts = MONTH_AND_YEAR.matcher(contract.toUpperCase(Locale.ROOT));
        if (!contract.regionMatches(true, 0, symbol, 0, symbol.length())
                || !parts.region(symbol.length(), parts.regionEnd()).matches()) {
            return Optional.empty();
        }
        int first = day.getYear() - 1;
        int year = first
                + Math.floorMod(
                        Integer.parseInt(parts.group(2)) - first, parts.group(2).length() == 1 ? 10 : 100);
        return Optional.of(YearMonth.of(year, MONTH_CODES.indexOf(parts.group(1)) + 1));
    }

    /** Returns what is known of how its futures move before any has been seen to. */
    public CurvePrior curvePrior() {
        return curvePrior;
    }

    /** Returns the day on which a month's usual options expire, if the catalogue has a rule for it. */
    public Optional<LocalDate> findOptionExpiry(YearMonth month) {
        return Optional.ofNullable(optionExpiry).flatMap(rule -> rule.find(month, 1));
    }

    /**
     * Returns the day on which a month's usual options expire, for a file that does not say.
     *
     * @throws IllegalArgumentException if the catalogue has no rule, or none for that month
     */
    public LocalDate optionExpiry(YearMonth month) {
        if (optionExpiry == null) {
            throw new IllegalArgumentException("the file gives no expiry date, and [product " + symbol
                    + "] in the catalogue has no option-expiry");
        }
        return optionExpiry.expiry(symbol, month, 1);
    }

    /** Returns a quote with the product's margining, and its tick if the quote has none. */
    OptionQuote complete(OptionQuote quote) {
        // A message has no file around it to show that the name is another commodity's.
        if (quote.strike() > FAR_STRIKE * highestStrike) {
            return quote;
        }
        double ownTick = Math.abs(quote.strike()) < dollarsBelow ? tick / 100 : tick;
        return quote.withStyle(margined ? ExerciseStyle.MARGINED : quote.style())
                .withTick(Double.isNaN(quote.tick()) ? ownTick : quote.tick());
    }

    /** Returns a spread option's quote with the product's tick, if it has none. */
    OptionQuote completeSpread(OptionQuote quote) {
        return Double.isNaN(quote.tick()) ? quote.withTick(tick) : quote;
    }

    private record TimeOfDay(LocalTime time, ZoneId zone) {
        Instant on(LocalDate day) {
            return day.atTime(time).atZone(zone).toInstant();
        }
    }

    private enum Answer {
        YES,
        NO
    }
}
