package io.volstream.model.pricing;

/** Sums standard errors that may be independent, as noise is, or common, as a missed move is. The wider result is taken. */
final class ErrorSum {
    private double sum;
    private double squares;

    /** Takes the change of a value that one error makes, with its sign. */
    void add(double error) {
        sum += error;
        squares += error * error;
    }

    /** Returns the sum, with the sign that it has if the errors are common. */
    double signed() {
        return Math.copySign(Math.max(Math.abs(sum), Math.sqrt(squares)), sum);
    }
}
