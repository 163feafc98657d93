package io.volstream.model.family;

/** Where the correlation of two futures comes from. Later releases may add sources. */
public enum CorrelationSource {
    /** It is fitted to quoted options on their spread. */
    IMPLIED,
    /** It follows the spread options of other months. */
    IMPLIED_BY_NEIGHBOURS,
    /** No spread option is quoted: it is learnt from the futures' past moves, or is the catalogue's. */
    HISTORICAL
}
