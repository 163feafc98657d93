package io.volstream.model.kernel.parallel;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ForkJoinTask;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Runs independent pieces of one fit on the cores that are free. The results do not depend on which those are. */
public final class Parallel {
    private Parallel() {}

    /** Offers a piece to a free core, and returns a way to get its result, which does the piece if none has taken it. */
    public static <T> Supplier<T> start(Callable<T> piece) {
        ForkJoinTask<T> task = ForkJoinTask.adapt(piece).fork();
        return () -> task.tryUnfork() ? task.invoke() : task.join();
    }

    /** Returns the results for 0 to {@code count - 1}, in that order. */
    public static <T> List<T> map(int count, IntFunction<T> piece) {
        return count == 1
                ? List.of(piece.apply(0))
                : IntStream.range(0, count).parallel().mapToObj(piece).toList();
    }
}
