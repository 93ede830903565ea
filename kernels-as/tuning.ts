// The limiter's tuned numbers, each with what goes wrong on either side of it. All are relative, so units do not matter.

// What counts as noise.

/** Changes below this share of a value are ignored. With less, round-off troubles cells. With more, a contact's tails leak mass. */
export const FLOOR: f64 = 1e-4;
/**
 * The least jump that is flagged, and the share of their range by which averages may overshoot (Dumbser and others 2014).
 * With less, noise stays on the subcells. With more, weak contacts ring.
 */
export const LEAST_JUMP: f64 = 1e-3;
/**
 * The acoustic noise that a slow, strong shock leaves. Weaker shocks, shallower dips and smaller variations of a troubled
 * cell are let pass. With less, that noise keeps the mesh fine. With more, a contact of 1% is lost.
 */
export const NOISE: f64 = 0.008;

// What a polynomial may do.

/** Beside a jump, ripples may be this share of the range. With less, cells stay troubled. With more, weak jumps overshoot by over 1%. */
export const RIPPLE_SHARE: f64 = 0.005;
/** They may be this share of the value besides. It must stay well under 1% of the weakest contact. */
export const RIPPLE_FLOOR: f64 = 2e-5;
/** A polynomial beside a jump that spans a greater ratio can dip to zero between the points that are checked. */
export const WIDEST_RATIO: f64 = 30;
/**
 * A smooth cell's top mode and its jumps may be these shares of the range, over N − 1. At the crest of a wave of 25 nodes
 * they are 0.08 and 0.15, so less would limit that wave. With more, a smeared step counts as smooth, and rings.
 */
export const SMOOTH_MODE: f64 = 0.1;
export const SMOOTH_JUMP: f64 = 0.25;
/** How far a smooth polynomial is taken to go beyond its nodes' range. With less its crests fail, and with more its ripples pass. */
export const SLACK: f64 = 0.05;
/** The share of Rusanov's flux between stratified polynomials. Without it, a coarse atmosphere convects twice as soon. With more, slow flow is less accurate. */
export const RESTING_DAMPING: f64 = 0.1;

// What is a jump.

/** A shock has a second difference of this share of the range around it. With more, weak shocks ring. With less, sound is limited. */
export const SHOCK_BEND: f64 = 0.1;
/** The same for a contact. At 0.2 one that a shock has crossed is missed, and at 0.1 short entropy waves are limited. */
export const CONTACT_BEND: f64 = 0.15;
/**
 * A contact is steepened if its second difference is this share of the range over three cells. A layer that takes five
 * subcells from 10% to 90% has 0.07, and must not be squared. THINC's own profile has over 0.2.
 */
export const SHARP_BEND: f64 = 0.1;

// The subcell scheme.

/** THINC's steepness. At 1.4 a contact spreads in 2D. At 2, more smooth profiles are squared off. */
export const BETA: f64 = 1.8;
/** In a contact the pressure's relative change is under this share of the density's. With more, weak shocks are steepened, and shed noise. */
export const CONTACT_TOLERANCE: f64 = 0.1;
/** A contact's tail lies within this share of one end of its rise. With less it leaks mass, and with more ripples are squared. */
export const TAIL_SHARE: f64 = 0.1;
/** Tracers are bounded for this much more outflow than is estimated. With less they leave their range, and with more their edges smear. */
export const OUTFLOW_MARGIN: f64 = 1.1;
/** An edge moves inwards by this share of the signal speed at most. At 1, a subcell can absorb two colliding streams for ever. With less, shocks widen. */
export const MOST_COMPRESSION: f64 = 0.5;
/** A shock is strong if the pressure changes by this factor across a subcell. With less, shear is smeared. With more, a carbuncle grows. */
export const STRONG_SHOCK: f64 = 2;

// Cold gas: see transfer/cold.ts.

/** Runs whose gas stays under this Mach number conserve energy exactly. Above it, the total energy's errors reach the heat. */
export const HYPERSONIC_MACH: f64 = 30;
/** A cell is cold if p / rho is under this share of the square of its velocity's range. With less, degree 2 errs by over 5% in an e-fold. */
export const COLD_CELL: f64 = 0.5;
/** The same for a subcell. With less, its averaging heats it by over 1%. With more, a rarefaction's first steps lose energy. */
export const COLD_SUBCELL: f64 = 1;
/** A subcell is in a shock, and not cold, if its convergence or its pressure differs by this factor between its sides. Smooth gas reaches 2 at a side of the domain. */
export const SHOCK_RATIO: f64 = 4;
