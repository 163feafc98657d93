package io.volstream.schemas.avro;

import io.volstream.model.family.Curve;
import io.volstream.model.family.CurveFuture;
import io.volstream.model.family.QuotedSpread;
import io.volstream.model.family.Season;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** The record Curve within Family.avsc. */
final class CurveFormat {
    private CurveFormat() {}

    static void write(Curve curve, Output out) throws IOException {
        out.avro.writeInt(curve.days());
        writeNumbers(curve.decays(), out);
        out.items(curve.loadings(), CurveFormat::writeNumbers);
        out.avro.writeDouble(curve.residual());
        out.items(curve.seasons(), (season, to) -> {
            to.avro.writeDouble(season.tau());
            to.avro.writeDouble(season.variance());
        });
        out.items(curve.futures(), CurveFormat::writeFuture);
        out.items(curve.spreads(), CurveFormat::writeSpread);
    }

    private static void writeSpread(QuotedSpread spread, Output out) throws IOException {
        out.avro.writeString(spread.contract());
        out.avro.writeString(spread.contract2());
        out.time(spread.expiry());
        out.time(spread.quotedAt());
        for (double number :
                new double[] {spread.normalVol(), spread.lean(), spread.width(), spread.skew(), spread.volOfVol()}) {
            out.avro.writeDouble(number);
        }
    }

    private static void writeNumbers(List<Double> numbers, Output out) throws IOException {
        out.doubles(numbers.stream().mapToDouble(Double::doubleValue).toArray());
    }

    private static void writeFuture(CurveFuture future, Output out) throws IOException {
        out.avro.writeString(future.contract());
        Instant lastTrade = future.lastTrade();
        out.present(lastTrade != null);
        if (lastTrade != null) {
            out.time(lastTrade);
        }
        out.avro.writeDouble(future.maturity());
        out.avro.writeDouble(future.price());
        out.avro.writeString(future.neighbour());
        out.avro.writeDouble(future.scale());
        out.avro.writeDouble(future.link());
        out.optional(future.stretch() == 1 ? Double.NaN : future.stretch());
        out.optional(future.width() == 1 ? Double.NaN : future.width());
    }

    static Curve read(Input in) throws IOException {
        return new Curve(
                in.avro.readInt(),
                readNumbers(in),
                in.items(CurveFormat::readNumbers),
                in.avro.readDouble(),
                in.items(season -> new Season(season.avro.readDouble(), season.avro.readDouble())),
                in.items(CurveFormat::readFuture),
                in.since(3) ? in.items(CurveFormat::readSpread) : List.of());
    }

    private static QuotedSpread readSpread(Input in) throws IOException {
        return new QuotedSpread(
                in.string(),
                in.string(),
                in.time(),
                in.time(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.avro.readDouble());
    }

    private static List<Double> readNumbers(Input in) throws IOException {
        return Arrays.stream(in.doubles()).boxed().toList();
    }

    private static CurveFuture readFuture(Input in) throws IOException {
        return new CurveFuture(
                in.string(),
                in.present() ? in.time() : null,
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.string(),
                in.avro.readDouble(),
                in.avro.readDouble(),
                in.since(3) && in.present() ? in.avro.readDouble() : 1,
                in.since(3) && in.present() ? in.avro.readDouble() : 1);
    }
}
