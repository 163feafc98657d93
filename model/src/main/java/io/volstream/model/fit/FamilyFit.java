package io.volstream.model.fit;

import java.util.BitSet;
import java.util.List;

/**
 * The result of one update.
 *
 * @param fits each level's fit; the same object as before where nothing has changed
 * @param prices the model's prices on the current level, by smile and observation, normalised like them
 * @param noise the standard deviations that the method ascribes to those observations
 * @param iterations the solver's iterations on the current level
 * @param converged whether the solver met its stopping rule
 * @param unresolved the smiles whose true prices are not those, since sigma is too jagged for the finest grid
 */
public record FamilyFit(
        List<LevelFit> fits,
        List<double[]> prices,
        List<double[]> noise,
        int iterations,
        boolean converged,
        BitSet unresolved) {}
