package io.volstream.model.calibration;

import io.volstream.model.clean.AmericanConversion;
import io.volstream.model.clean.SurfaceCleaner;
import io.volstream.model.fit.FamilyMethod;
import io.volstream.model.fit.LevelFit;
import io.volstream.model.fit.mesh.SigmaBounds;
import io.volstream.model.fit.paper.PaperMethod;
import io.volstream.model.fit.paper.PaperWeights;
import io.volstream.model.fit.planning.Tuning;
import io.volstream.model.fit.tied.TiedFit;
import io.volstream.model.fit.tied.TiedMethod;
import io.volstream.model.fit.tuned.LevelFitter;
import io.volstream.model.fit.tuned.TrackingMethod;
import java.util.OptionalDouble;

/** Turns settings into the method that they describe. */
final class Methods {
    private Methods() {}

    static FamilyMethod of(CalibrationSettings settings) {
        return switch (settings.method()) {
            case TUNED -> tuned(settings);
            case PAPER -> paper(settings);
        };
    }

    static LevelFit.Reader reader(Method method) {
        return switch (method) {
            case TUNED -> TiedFit::read;
            case PAPER -> PaperMethod.reader();
        };
    }

    private static FamilyMethod paper(CalibrationSettings settings) {
        PaperWeights weights = new PaperWeights(
                settings.findAlpha(Penalty.PRIOR),
                settings.findAlpha(Penalty.STRIKE),
                settings.findAlpha(Penalty.TIME),
                settings.findAlpha(Penalty.PAYOFF),
                settings.findAlpha(Penalty.FUTURE),
                settings.findAlpha(Penalty.LEVEL));
        SigmaBounds bounds = new SigmaBounds(settings.minSigma(), settings.maxSigma());
        return new PaperMethod(
                settings.noise().orElse(0), settings.futureNoise(), Priors.of(settings), bounds, weights);
    }

    private static FamilyMethod tuned(CalibrationSettings settings) {
        Tuning tuning = new Tuning(
                settings.noise(),
                new SigmaBounds(settings.minSigma(), settings.maxSigma()),
                Priors.of(settings),
                !(settings.prior() instanceof Prior.AtTheMoney),
                settings.findAlpha(Penalty.PRIOR),
                settings.findAlpha(Penalty.STRIKE),
                settings.findAlpha(Penalty.TIME));
        SurfaceCleaner cleaner =
                new SurfaceCleaner(settings.noise().orElse(0), futureNoise(settings), AmericanConversion::standard);
        LevelFitter fitter = new LevelFitter(tuning, settings.cold());
        return settings.carry() && settings.findAlpha(Penalty.LEVEL).isEmpty()
                ? new TrackingMethod(cleaner, fitter)
                : new TiedMethod(cleaner, fitter, settings.findAlpha(Penalty.LEVEL));
    }

    /** In normalised prices alpha4 and alpha5 both weigh the square of a future's relative move. */
    private static OptionalDouble futureNoise(CalibrationSettings settings) {
        OptionalDouble payoff = settings.findAlpha(Penalty.PAYOFF);
        OptionalDouble future = settings.findAlpha(Penalty.FUTURE);
        if (payoff.isEmpty() && future.isEmpty()) {
            return settings.futureNoise();
        }
        return OptionalDouble.of(1 / Math.sqrt(Math.max(1, payoff.orElse(0) + future.orElse(0))));
    }
}
