package io.volstream.publisher.table;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.ExpiryQuality;
import io.volstream.model.family.Level;
import io.volstream.model.family.Source;
import io.volstream.model.family.Status;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells of the expiries whose smiles are degraded, borrowed, or rest on earlier quotes. */
public final class DoubtfulExpiries {
    /** On a feed that ticks by the second, most expiries miss most updates. The dashboard waits as long. */
    private static final Duration WORTH_TELLING = Duration.ofMinutes(1);

    private static final int NAMED = 3;

    private DoubtfulExpiries() {}

    /** Returns when the stalest of some of a level's expiries was last quoted. */
    public static Instant quotedAt(Level level, Collection<Expiry> expiries) {
        return expiries.stream()
                .map(level::quotedAt)
                .min(Comparator.naturalOrder())
                .orElse(level.asOf());
    }

    /** Returns a line for each kind of doubt among some of a level's expiries, which names the first few that have it. */
    public static List<String> describe(Level level, Predicate<Expiry> among) {
        List<Expiry> expiries = level.expiries().stream().filter(among).toList();
        Stream<Expiry> degraded = expiries.stream().filter(DoubtfulExpiries::isDegraded);
        Stream<Expiry> thin = expiries.stream().filter(expiry -> expiry.source() == Source.THIN);
        Stream<Expiry> carried = expiries.stream()
                .filter(expiry -> isCarried(level, expiry))
                .sorted(Comparator.comparing(level::quotedAt));
        return Stream.of(
                        line("degraded", degraded.toList(), expiry -> ""),
                        line("thin, with a borrowed shape", thin.toList(), expiry -> ""),
                        line("carried without a quote", carried.toList(), expiry -> " since " + level.quotedAt(expiry)))
                .filter(line -> !line.isEmpty())
                .toList();
    }

    /** Returns how many of a level's expiries have any of those doubts. */
    public static long count(Level level) {
        return level.expiries().stream()
                .filter(expiry -> isDegraded(expiry) || expiry.source() == Source.THIN || isCarried(level, expiry))
                .count();
    }

    private static boolean isDegraded(Expiry expiry) {
        return expiry.findQuality().map(ExpiryQuality::status).orElse(Status.OK) == Status.DEGRADED;
    }

    /** A marked expiry rests on its marks, however old its quotes are. */
    private static boolean isCarried(Level level, Expiry expiry) {
        return expiry.source() == Source.CARRIED
                || (expiry.source() != Source.MARKED
                        && !level.quotedAt(expiry).plus(WORTH_TELLING).isAfter(level.asOf()));
    }

    private static String line(String doubt, List<Expiry> expiries, Function<Expiry, String> detail) {
        String more = expiries.size() > NAMED ? ", and " + (expiries.size() - NAMED) + " more" : "";
        return expiries.isEmpty()
                ? ""
                : expiries.stream()
                        .limit(NAMED)
                        .map(expiry -> expiry.contract() + " " + LocalDate.ofInstant(expiry.expiry(), ZoneOffset.UTC)
                                + detail.apply(expiry))
                        .collect(Collectors.joining(", ", doubt + ": ", more));
    }
}
