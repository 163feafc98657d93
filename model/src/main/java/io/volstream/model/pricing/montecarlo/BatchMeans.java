package io.volstream.model.pricing.montecarlo;

/** The mean of independent estimates, corrected by regression on the errors of a control that came with them. */
final class BatchMeans {
    private int count;
    private double mean;
    private double controlMean;
    private double squares;
    private double controlSquares;
    private double products;

    void add(double estimate, double controlError) {
        double step = estimate - mean;
        double controlStep = controlError - controlMean;
        count++;
        mean += step / count;
        controlMean += controlStep / count;
        squares += step * (estimate - mean);
        controlSquares += controlStep * (controlError - controlMean);
        products += step * (controlError - controlMean);
    }

    int count() {
        return count;
    }

    double plainMean() {
        return mean;
    }

    double mean() {
        return mean - slope() * controlMean;
    }

    double stdError() {
        return Math.sqrt(Math.max(squares - 2 * slope() * products + slope() * slope() * controlSquares, 0)
                / count
                / (count - 2));
    }

    /** The control is scaled like the payoff, so a slope far above 1 is an accident of the few paths that paid. */
    private double slope() {
        return controlSquares > 0 ? Math.max(0, Math.min(products / controlSquares, 1.5)) : 0;
    }
}
