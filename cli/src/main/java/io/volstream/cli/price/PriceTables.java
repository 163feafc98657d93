package io.volstream.cli.price;

import io.volstream.cli.console.CsvResults;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.BookRisk;
import io.volstream.model.pricing.ExpiryRisk;
import io.volstream.model.pricing.Instrument;
import io.volstream.model.pricing.Position;
import io.volstream.model.pricing.PositionGreeks;
import io.volstream.publisher.table.DoubtfulExpiries;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The tables of Greeks that {@code price} prints. Columns are only ever added at the end. */
final class PriceTables {
    private PriceTables() {}

    static CsvResults byTrade(PrintWriter out) {
        return new CsvResults(
                out,
                "id",
                "price",
                "stdError",
                "delta",
                "vega",
                "gamma",
                "familyDelta",
                "localDelta",
                "product",
                "quantity",
                "positionValue",
                "positionDelta",
                "positionVega",
                "delta1",
                "delta2",
                "quotedAt",
                "smileError",
                "source",
                "status",
                "book",
                "multiplier",
                "spreadGamma",
                "correlation");
    }

    static void addTrade(CsvResults csv, Family family, PositionGreeks one) {
        Position position = one.value().position();
        boolean twoLegs = position.instrument() instanceof Instrument.Spread;
        BookRisk.SpreadRisk spread = one.spread();
        csv.row(
                position.id(),
                one.value().price(),
                one.value().stdError(),
                one.delta(),
                one.vega(),
                one.gamma(),
                one.familyDelta(),
                one.localDelta(),
                family.product(),
                position.quantity(),
                one.value().value(),
                position.units() * one.delta(),
                position.units() * one.vega(),
                twoLegs ? one.byExpiry().get(0).delta() : "",
                twoLegs ? one.byExpiry().get(1).delta() : "",
                DoubtfulExpiries.quotedAt(
                        family.currentLevel(), one.reliability().expiries()),
                one.reliability().smileError(),
                one.reliability().source(),
                one.reliability().status(),
                position.book(),
                position.multiplier(),
                twoLegs ? one.spreadGamma() : "",
                spread == null ? "" : spread.source());
    }

    static CsvResults byExpiry(PrintWriter out) {
        return new CsvResults(out, "contract", "expiry", "delta", "gamma", "vega", "product", "spreadGamma", "partial");
    }

    /** Adds one product's sums. A spread's own gamma falls on its first future, so that the column adds up. */
    static void addExpiries(CsvResults csv, String product, List<PositionGreeks> book, boolean partial) {
        Map<ExpiryRisk, double[]> sums =
                new TreeMap<>(Comparator.comparing(ExpiryRisk::expiry).thenComparing(ExpiryRisk::contract));
        for (PositionGreeks one : book) {
            double units = one.value().position().units();
            double spreadGamma = one.spreadGamma();
            for (ExpiryRisk risk : one.byExpiry()) {
                double[] sum = sums.computeIfAbsent(risk, key -> new double[4]);
                sum[0] += units * risk.delta();
                sum[1] += units * risk.gamma();
                sum[2] += units * risk.vega();
                sum[3] += units * spreadGamma;
                spreadGamma = 0;
            }
        }
        sums.forEach(
                (at, sum) -> csv.row(at.contract(), at.expiry(), sum[0], sum[1], sum[2], product, sum[3], partial));
    }
}
