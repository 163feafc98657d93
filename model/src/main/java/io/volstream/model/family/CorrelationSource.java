package io.volstream.model.family;

/** Where the correlation of two futures comes from. Later releases may add sources. */
public enum CorrelationSource {
    /** A quoted option on their spread is repriced by it. */
    IMPLIED,
    /** It follows the spread options of other months, or comes as near to their own as a valid correlation can. */
    IMPLIED_BY_NEIGHBOURS,
    /** No spread option is quoted: it is learnt from the futures' past moves, or is the catalogue's. */
    HISTORICAL
}
