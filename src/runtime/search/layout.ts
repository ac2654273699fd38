// The records that the quick search keeps in the arena, as offsets in cells. Its files copy these into constants of their
// own, which the engine folds into its code as it does not an import or an enum.

/** A state's directory: the state, a cell that the search may mark, and a slot for each symbol that can come next. */
export const STATE = 0;
export const MARK = 1;
export const SLOTS = 2;

/**
 * A slot leads to a list: the place where it ends, and then its moves. A move has the directory of the state that it
 * leads to (until it is first taken, `~state`), that state's lookahead set, the piece that it writes, and the setting of
 * the flags after it, or KEPT.
 */
export const TARGET = 0;
export const LOOKAHEAD = 1;
export const PIECE = 2;
export const SETTING = 3;
export const MOVE_SIZE = 4;
export const KEPT = -1;
