// The build replaces this module with a bundle of itself: Chevrotain's hundreds of modules take Node.js longer to
// load than most grammars take to compile.
export { createToken, EmbeddedActionsParser, EOF, Lexer, tokenLabel, tokenMatcher } from "chevrotain";
export type { IToken, ITokenConfig, TokenType } from "chevrotain";
