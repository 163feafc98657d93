package io.volstream.risk;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Family;
import io.volstream.model.pricing.Fixing;
import io.volstream.risk.Scenario.Move;
import io.volstream.risk.shock.QuotedSmile;
import io.volstream.risk.shock.Shock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;

/** A scenario, as it falls on one family. */
final class ScenarioShock implements Shock {
    private final List<Expiry> expiries;
    private final List<Move> moves;

    ScenarioShock(Scenario scenario, Family family) {
        expiries = family.currentLevel().expiries();
        moves = scenario.moves().stream().filter(move -> isOn(move, family)).toList();
    }

    /** Returns why a scenario would not do what it says, as when it misspells a future. */
    static Optional<String> findFault(Scenario scenario, Collection<Family> families) {
        for (Move move : scenario.moves()) {
            List<Family> named =
                    families.stream().filter(family -> isOn(move, family)).toList();
            if (named.isEmpty()) {
                return Optional.of("there is no family of " + move.product());
            }
            if (named.stream()
                    .flatMap(family -> family.currentLevel().expiries().stream())
                    .anyMatch(expiry -> fallsOn(move, expiry))) {
                continue;
            }
            if (move.expiry() != null) {
                return Optional.of("no options" + (move.contract().isEmpty() ? "" : " on " + move.contract())
                        + " expire on " + move.expiry());
            }
            Optional<String> lender = named.stream()
                    .flatMap(family -> family.findNeighbour(move.contract()).stream())
                    .findFirst();
            if (lender.isEmpty()) {
                return Optional.of("no family has the future " + move.contract());
            }
            if (move.vol() != 0) {
                return Optional.of(move.contract() + " has no options, and its volatility is that of " + lender.get());
            }
        }
        return Optional.empty();
    }

    private static boolean isOn(Move move, Family family) {
        return move.product().isEmpty() || move.product().equals(family.product());
    }

    private static boolean fallsOn(Move move, Expiry expiry) {
        return (move.contract().isEmpty() || move.contract().equals(expiry.contract()))
                && (move.expiry() == null
                        || move.expiry().equals(LocalDate.ofInstant(expiry.expiry(), ZoneOffset.UTC)));
    }

    @Override
    public double future(String contract, double maturity, double price) {
        String name = contract.equals(Fixing.SPOT) ? expiries.get(0).contract() : contract;
        return price
                + moves.stream()
                        .filter(move -> move.expiry() == null
                                ? move.contract().isEmpty() || move.contract().equals(name)
                                : expiriesOf(name).anyMatch(expiry -> fallsOn(move, expiry)))
                        .mapToDouble(move -> Math.abs(price) * move.spot() / 100 + move.change())
                        .sum();
    }

    private Stream<Expiry> expiriesOf(String contract) {
        return expiries.stream().filter(expiry -> expiry.contract().equals(contract));
    }

    @Override
    public boolean movesSmile(Expiry expiry) {
        return points(expiry) != 0;
    }

    @Override
    public DoubleUnaryOperator timeValue(QuotedSmile before, Expiry moved) {
        double added = points(moved) / 100;
        return before.timeValue(moved, (strike, vol) -> vol + added);
    }

    private double points(Expiry expiry) {
        return moves.stream()
                .filter(move -> fallsOn(move, expiry))
                .mapToDouble(Move::vol)
                .sum();
    }
}
