/*
 * tuning.h
 *	  Every number that was chosen by measuring.
 *
 * None of them can make an answer wrong: they decide only where the time goes.  Work is
 * in the units of env_tick(), a few nanoseconds each.
 *
 * TUNED marks a threshold that only large problems reach.  With VA_STRESS the small ones
 * of the tests, whose answers brute force knows, take the same paths.
 */
#ifndef VA_TUNING_H
#define VA_TUNING_H

#ifdef VA_STRESS
#define TUNED(usual, stressed) (stressed)
#else
#define TUNED(usual, stressed) (usual)
#endif

/* clang-format off */

/* model: the form */
#define SHORT_LIST				64						/* pairs of a worker that are sorted in place */
#define TYPICAL_SAMPLES			64						/* costs from which a typical one is taken */
#define DIRECT_GROUPS			TUNED(4000000, 8)		/* combinations that need no hash */
#define TWIN_LEAST_PAIRS		TUNED(120, 0)			/* in a table, for twins to be looked for */
#define TWIN_SAMPLES			TUNED(4, 2)				/* pairs of a key at first, and their growth */
#define TWIN_SHARE				TUNED(0.6, 0.99)		/* of the keys that merging may leave */
#define FIRST_CROSSINGS			TUNED(4, 1)				/* new arcs a worker, for a first flow */
#define EXPLAINED_PAIRS			200000					/* up to which a conflict names single pairs */
#define DENSE_SUMS				TUNED(4, 1)				/* side rows that always become costs */
#define DENSE_WIDE_SUMS			TUNED(64, 4)			/* the same, where knapsacks are weak */
#define DENSE_SUM_ENTRIES		20000000				/* that those columns may have in all */

/* graph: the network simplex method */
#define SIMPLEX_BLOCK			0.35					/* arcs priced a pivot, times the root of all */
#define SIMPLEX_JUMP			0x1p16					/* times an ordinary cost: it may take digits */

/* graph: any flow */
#define FLOW_GRACE				30000000				/* work of a solve that no time limit cuts */

/* graph: cost scaling */
#define SCALED_NODES			TUNED(400, 8)			/* from which it starts a first solve */
#define SCALED_QUANTITY_NODES	TUNED(1500, 8)			/* the same, with quantities */
#define RESCALED_NODES			TUNED(10000, 12)		/* from which it starts later ones */
#define PHASE_FALL				16						/* the largest error, over a phase's step */
#define PHASE_MOST_FALL			128						/* the same at most, if new arcs raised it */
#define PHASE_LEAST_FALL		4						/* of the step, within that */
#define PHASE_WIDTH				2						/* times the error: arcs so near to wrong take part */
#define RELAPSE					16.0					/* rise of the error, after which all do */
#define FEW_WAYS				TUNED(64, 3)			/* of a node, for each push to take the best */
#define QUIET_PHASE				32						/* nodes for each flow that it changes, to settle */
#define SETTLING_PASSES			4						/* over the arcs, beside the work of such a phase */
#define PHASE_PATIENCE			3000					/* work an arc, before it gives up */
#define FIRST_UPDATE_WORK		TUNED(60, 1)			/* an arc or node, before a global update */
#define UPDATE_WORK				TUNED(30, 2)			/* and between two */
#define MOST_PHASES				200						/* in one solve */

/* flow: the oracle's candidates */
#define CANDIDATES				TUNED(10, 1)			/* a worker starts with */
#define TALL_TABLE				4						/* workers a job, from which there are only... */
#define TALL_CANDIDATES			3						/* ...so many */
#define SHIPPING_CANDIDATES		TUNED(4, 1)				/* a pass adds, for the network simplex */
#define SHIPPING_CROWD			TUNED(1.5, 1.0)			/* times its first arcs: the dearest go */
#define SAMPLED_RANK			48						/* of a limit in the sample that estimates it */
#define STALE_SCREEN			0.4						/* share of the workers that fail it: renew it */
#define FAR_WEIGHTS				0.25					/* so far apart, they need other candidates */
#define NEAR_WEIGHTS			0.01					/* so near, the last prices beat a sample's */
#define WARM_STARTS				5						/* earlier solves whose prices are kept */
#define ORDINARY_COST			256						/* times the typical one: surely no stand-in */
#define STAND_IN_COST			0x1p16					/* times the typical one: surely a stand-in */
#define BLOATED_PRICE			0x1p10					/* times the answer's cost: start afresh */
#define BLOATED_SLACK			0x1p-20					/* the same, for the slack */
#define FINE_SLACK				0x1p-38					/* the same, for a corner of the hull */

/* flow: the Hungarian method and the auction */
#define ARC_BATCH				32						/* arcs that are filtered without a branch */
#define HUNGARIAN_FORESIGHT		2						/* times the longest path: a search's horizon */
#define HUNGARIAN_PATIENCE		TUNED(6, 1)				/* work an arc, before the auction starts */
#define HUNGARIAN_LEAST_PATIENCE	TUNED(200000, 40)	/* and work beside that */
#define BID_BATCH				32						/* bidders that wait for memory together */
#define BIDS_AHEAD				3						/* bidders whose arcs are being fetched */
#define AUCTION_TAIL			64						/* a shortage that is left to the next round */
#define AUCTION_TAIL_PASSES		2						/* over the arcs, to halve such a shortage */
#define AUCTION_GROWING_PASSES	8						/* the same, while the increment may grow */
#define AUCTION_FIXED_PASSES	32						/* the same, once it may not */
#define SPREAD_SAMPLES			63						/* reduced costs that set the first increment */
#define SCALING_START			5						/* their median, over the first increment */
#define SCALING_FALL			8						/* of the increment, from round to round */
#define SCALING_UNPRICED		256						/* their median, over one that needs no pass */
#define SCALING_PATIENCE		2						/* work an arc, for paths between the rounds */
#define SCALING_PER_STEP		16						/* increments to a step of the grid: round off */
#define SCALING_PRECISION		0x1p-42					/* the last increment, over the costs in use */
#define SMALL_SHORTAGE			16						/* one unit in so many: more patience helps */

/* flow: a side of few keys */
#define FEW_KEYS				200						/* at most */
#define FEW_KEYS_CROWD			TUNED(8, 2)				/* keys of the other side for each */
#define FEW_KEYS_CAPACITY		4						/* of those, at most */
#define BULK_UNITS				TUNED(256, 1)			/* of spare capacity, that need no path each */
#define SAMPLE_THINNING			TUNED(8, 3)				/* one key in so many is in the sample */
#define SAMPLE_LEAST_CAPACITY	TUNED(32, 3)			/* on average, for a sample to pay */

/* bound: the parametric search */
#define MOST_CUTS				60						/* for each row, and once more */
#define FIRST_STRIDE_LEAST		0.004					/* share of the way to the peak, at first */
#define FIRST_STRIDE_MOST		0.6
#define LEAST_STRIDE			0.1						/* and later */
#define STRIDE_FALL				0.7						/* after a step that went too far */
#define LONG_CLIMB				TUNED(80, 2)			/* cuts, before heuristics get turns */
#define GAME_PIVOTS				20						/* for each row, in one solve */
#define GAME_WIDEST				1e7						/* payoffs are cut to so many units */
#define GAME_NEGLIGIBLE			1e-11					/* a smaller gain or pivot counts as 0 */
#define TOLL_STEPS				TUNED(100, 12)			/* solves with weights on sparse rows, at most */
#define LATTICE_VISITS			10000					/* points tried for the best of a lattice */
#define TOLL_WORK				100000000				/* and their work */
#define FEW_TOLL_STEPS			8						/* of those, where a program will find better */
#define FIRST_TOLL				0.1						/* of a typical cost: a first weight */
#define FIRST_TOLL_STEP			0.3						/* share of a weight */
#define LAST_TOLL_STEP			0.003					/* the same on average, at the end */
#define TOLL_RISE				1.2						/* of a step, if the sign has stayed */
#define TOLL_FALL				0.7						/* and if it has turned */
#define MEAN_SHARE				0.2						/* of the weight, that stays on a family's sum */

/* matching: pairs from one pool */
#define MATCHING_BEST			TUNED(6, 1)				/* pairs a vertex that a pass adds for their gain */
#define MATCHING_DRAWN			TUNED(4, 1)				/* and at random */
#define MATCHING_REWARD_RISE	16						/* for the rows that a matching still misses */
#define MATCHING_BISECTIONS		48						/* for a bound that is no proof */

/* moves: the core and its cycles */
#define FIRST_CORE_PAIRS		TUNED(100000, 1)		/* since ties can make all pairs fit */
#define TIED_ENTRIES			2000000					/* that pairs which tie may bring a selection to */
#define LEAST_WIDTH				TUNED(32, 2)			/* pairs a worker, in a first core */
#define PENALTY_SAMPLES			15						/* workers that show the typical penalty */
#define FIRST_ROOM				12						/* times that, over the root of the picks */
#define FEW_MOVES				TUNED(128, 8)			/* not worth pruning */
#define PRUNING_PATIENCE		TUNED(300, 12)			/* work a move; the rest are then kept */
#define CYCLE_WORDS				16						/* of bits, to tell which cycles share a move */
#define CYCLE_BYTES				(4 << 20)				/* of listed cycles */
#define COMBINING_WORK			TUNED(1000000, 50)		/* before branching takes over */
#define LIGHT_SWEEP				10000					/* work of combining, after which the room doubles */
#define HEAVY_SWEEP				300000					/* and after which it grows least */
#define CROWDED_SHARE			0.7						/* of a room that had too many cycles */
#define TWO_COST_EFFORT			4						/* times the search's work, for combining */
#define PAIRS_AN_EFFORT			TUNED(500, 1)			/* in the table, for each time its usual work */
#define FINE_STEPS				TUNED(5000, 50)			/* in a cost's range, from which that applies */
#define LIGHT_LOAD				2.0						/* units a key, up to which that applies */
#define EFFORT_GROWTH			4						/* of its work, from one try to the next */
#define MOST_EFFORT				1024					/* times its usual work */
#define MOST_CYCLE_MEMORY		32						/* times its usual memory */
#define RANKS_AN_EFFORT			10						/* wanted assignments that earn it that work again */
#define BUCKET_PATIENCE			TUNED(16, 0)			/* scans of the list, before it is indexed */
#define CYCLES_A_BUCKET			TUNED(4, 1)				/* on average */
#define MOST_BUCKETS			4096
#define BUCKET_COST				TUNED(12, 0)			/* cycles scanned, for which one is looked into */

/* network: the simplex method on a flow with side rows */
#define LP_FEASIBLE				1e-11					/* how far out of bounds a variable may stay */
#define LP_WHOLE				1e-7					/* a flow so near a whole number is one */
#define LP_MERGE_SLIP			1e-9					/* by which a merged flow may miss its bounds */
#define LP_LEAST_PIVOT			1e-9					/* smaller entries of the tableau count as 0 */
#define LP_TIE					1e-13					/* ratios or reduced costs so close are equal */
#define LP_AGREEMENT			1e-6					/* of a pivot's row with its column */
#define LP_RESTARTS				2						/* of the basis, before a node is stuck */
#define LP_NOISE				1e-5					/* against stalling, in steps of a row */
#define LP_MOST_NOISE			1e-8
#define LP_LEAST_SHARE			1e-3					/* of the prices, for the rows with give */
#define LP_LEAST_GIVE			1e-3					/* of a row in the goal, over the most */
#define LP_MOST_GROUPS			TUNED(320, 6)			/* of nodes, for all cheapest paths */
#define LP_SLICE				TUNED(100, 3)			/* pivots between chances to pause */

/* knapsack: the relaxation for sparse rows */
#define KNAPSACK_CELLS			TUNED(512, 6)			/* of a table's row, at most */
#define KNAPSACK_TABLE			200000					/* of a whole table */
#define ASCENT_SHARE			0.3						/* of a new subgradient in the direction */
#define ASCENT_MEAN_SHARE		0.1						/* of a new solution in the means */
#define ASCENT_OVERSHOOT		0.1						/* of the target, in mean reduced costs */
#define ASCENT_PACE				0.5						/* times Polyak's step, at first */
#define ASCENT_LEAST_PACE		0.01					/* times Polyak's step; below it an ascent ends */
#define ROOT_STEPS				TUNED(300, 20)			/* of the ascent at a root */
#define ROOT_PATIENCE			10						/* of those without a rise, to halve the pace */
#define LATER_ROOT_STEPS		TUNED(40, 8)			/* once the prices have settled */
#define NODE_STEPS				TUNED(12, 5)			/* the same at other nodes */
#define NODE_PATIENCE			3
#define NODE_AGAIN_SHARE		0.3						/* of the variables fixed: ascend again */
#define BRANCH_UP_FROM			0.3						/* mean value from which a pair is tried in first */
#define BRANCH_DOUBT			0.2						/* from a bound: a mean value is in doubt */

/* program and search */
#define WIDE_RANGE				TUNED(1000, 3)			/* of a variable, from which it is nearly real */
#define LONG_RUN				TUNED(64, 2)			/* rows of a pair that are written one by one */
#define EXTRA_BITS				TUNED(22, 2)			/* of an extra's unit under its row's values */
#define PRESOLVE_SHARE			0.25					/* of the variables fixed, to presolve again */
#define LONGEST_NOGOOD			40						/* literals of one that is kept */
#define MOST_NOGOODS			TUNED(8000, 8)			/* before the idle half goes */
#define NOGOOD_LITERALS			TUNED(300000, 64)		/* of all of them, likewise */

/* cuts */
#define CUT_LENGTH				200						/* entries that any cut may have */
#define CUT_DENSITY				0.3						/* and this share of the variables */
#define ROUND_CUTS				50						/* that a round adds, at most */
#define ROUND_CUT_ROWS			0.1						/* or this share of the rows, if that is more */
#define SEPARATION_EFFORT		100						/* work an entry, in one round */
#define CUTTING_GAIN			0.03					/* of the bound's rise so far, for another round */
#define ROOT_CUTTING			4000					/* work an entry, at the root */
#define ROOT_SHARE				0.25					/* and this share of all work */
#define ROUND_CUTTING			300						/* work an entry, for a round's ceilings */
#define ROUND_CUT_SHARE			0.1						/* and this share of all work */

/* relax: the linear relaxation */
#define SIMPLEX_SLICE			TUNED(200000, 200)		/* work between chances to pause */
#define RELIABLE_RECORD			2						/* trials after which a pseudocost is trusted */
#define PROBING_PIVOTS			25						/* of one trial in strong branching */
#define PROBING_LOOKAHEAD		6						/* trials without a better variable, to stop */
#define PROBING_SHARE			0.25					/* of the other pivots, that trials may take */
#define PROBING_START			60						/* and pivots beside that */
#define DIVING_NOISE			0.1						/* on a dive's scores, so that dives differ */

/* rounds: the race of the relaxations */
#define ROOT_PAIRS				TUNED(20000, 4)			/* in the first program of a large table */
#define MOST_ROOTS				4						/* that are built as the ceilings fall */
#define LOOK_GROWTH				1.2						/* of an unsettled root's work, between two bounds */
#define RACE_SLICE				TUNED(100000, 500)		/* work of a racer's turn, at least */
#define LEAST_SHARE				0.0625					/* of a racer that is unlikely to win, or has lost */
#define REMATCH_GROWTH			8						/* of the work, between rematches */
#define REMATCH_SHARE			0.5						/* of its first share, that a loser then gets */
#define PROPAGATION_SHARE		0.25					/* of the search without a relaxation, at first */

/* search: branching and rounds */
#define BRANCH_PRIOR			0.3						/* distance for which an arc gains the usual */
#define SNAPSHOT_BYTES			TUNED(((size_t) 8 << 20), 1)	/* of saved nodes */
#define TURN					TUNED(2000000, 2000)	/* work between the heuristics */
#define ROUND_GROWTH			5.0						/* of the work, from one round to the next */
#define LIGHT_ROUND				5000					/* work too small to tell how it grows */
#define LEAST_RISE				0.03					/* of a target's gap, from round to round */
#define MOST_RISE				0.6						/* the same, once rounds are not light */
#define RECENTRING				1024					/* fall of the gap, for quantities to get a new base */
#define WIDENING_WORK			500						/* of heuristics a move, before a core widens */

/* improve: the heuristics */
#define HEAD_START				TUNED(3000000, 1000)	/* of the proof; most end in it */
#define LONG_PROOF				30000000				/* work after which one may be hopeless */
#define FIRST_TURN				TUNED(50000, 0)			/* allowance that is worth a turn */
#define IDLE_SHARE				0.1						/* of the proof's work, without any success */
#define AWAITING_SHARE			0.25					/* the same, while the root is first solved */
#define PATIENT_ROOT			TUNED(200000000, 5000)	/* work for which that holds */
#define HOPELESS_SHARE			0.7						/* the same, if that proof is far from done */
#define MOST_SHARE				3						/* the same at most, beside a long proof */
#define SUCCESS_CREDIT			1.5						/* times the work up to the last success */
#define SUCCESS_WEIGHT			8						/* of a heuristic that has just succeeded */
#define LEAST_GAIN				0.05					/* of the gap, to count as a success */
#define SUBTREE_EFFORT			150						/* work an entry, for a dive or a sub-problem */
#define DIVE_SHARE				0.5						/* of the root's work, for a dive at least */
#define LEADING_DIVES			3						/* that come first, from a root that lacks pairs */
#define DIVE_LEAD				2						/* times the work of the proof, for those */
#define FIRST_REACH				0.004					/* of the gap above a root's optimum, for a dive */
#define SUBTREE_GROWTH			1.15					/* of a neighbourhood that was searched to its end */
#define POOL_WIDTH				16						/* new pairs a worker that heuristics try */
#define POOL_ENTRIES			2000000					/* costs that those may have in all */
#define HEURISTIC_SLICE			TUNED(200000, 1000)		/* work between looks at the clock */
#define CROSSOVER_PLANS			16						/* kept from the parametric search, at most */
#define CROSSOVER_PASSES		4						/* over them, at most */
#define CROSSOVER_LEAST_PICKS	TUNED(250, 2)			/* for it to pay */
#define WALK_STEPS				8						/* of a walk that looks for a cycle */
#define WALK_DRAWS				3						/* of a step, of which the cheapest counts */
#define FIRST_HISTORY			TUNED(100, 4)			/* tries that late acceptance looks back */
#define LONGEST_HISTORY			200000
#define LOCAL_GAIN				0.999					/* of the energy, to count as progress */
#define BUDGET_WIDTH			3						/* times an even share of the room: its strain */
#define CHAIN_STEPS				8						/* of an ejection chain */
#define CHAIN_TRIES				60						/* steps tried from one start */
#define REPAIR_IDLE				20						/* starts that fail, before the penalties change */
#define REPAIR_RISES			TUNED(100, 3)			/* of them in vain, before it aims less far */
#define PENALTY_RISE			1.03					/* of a broken row's, then */
#define FIRST_PENALTY_RISE		1.15					/* the same, until there is an incumbent */
#define REPAIR_POOL				TUNED(50, 2)			/* new pairs to take, beside one for each pick */
#define LARGEST_REPAIR_POOL		64						/* times that; each new start doubles it */
#define REPAIR_FAILURES			3						/* aims that are missed, before a new start */
#define REPAIR_PATIENCE			TUNED(3000, 100)		/* work a move without success, before that */
#define MOST_REPAIR_PATIENCE	10000000				/* and in all */
#define PENALTY_FALL			0.95					/* of all, if none is broken */
#define NEIGHBOURHOOD_SHARES	8						/* shares of the keys that take turns */
#define NEIGHBOURHOOD_FALL		0.75					/* from one share to the next */
#define NEIGHBOURHOOD_WORK		TUNED(1000000, 2000)	/* of one try */
#define NEIGHBOURHOOD_ROOM		0.04					/* share of the room, at first, with all keys */
#define NEIGHBOURHOOD_GROWTH	1.2						/* of that, after a try that finished */
#define NEIGHBOURHOOD_CUT		1.4						/* and its fall after one that did not */

/* improve: annealing */
#define SHIFT_WAYS				64						/* second pairs that are tried for a step */
#define BLOCKED_WAYS			8						/* the same, where only a swap can follow */
#define SWAP_PARTNERS			4						/* third pairs of such a swap */
#define HOPEFUL_HEAT			4						/* temperatures by which a second pair may be too dear */
#define FLIP_SHIFTS				256						/* that empty or fill a group, at most */
#define FIRST_COOLING			TUNED(10, 1)			/* draws a pick; each next one doubles */
#define COOLING_POOL			TUNED(40, 2)			/* new pairs to take, for each pick */
#define N_PERIODS				200						/* of a cooling */
#define COLD_PERIODS			10						/* the last of them, in which nothing goes uphill */
#define MENDING_PERIODS			200						/* after them, at most, while rows are broken */
#define FIRST_UPHILL			0.1						/* share of the draws that go uphill */
#define COOLING					0.975					/* fall of that share, in a period */
#define FEEDBACK				400.0					/* over the draws: the temperature's fall at a step uphill */
#define PERIOD_RISE				1.1						/* of a broken row's penalty, in a period */
#define FAMILY_PERIODS			8						/* of mending, between rises of a whole family's */
#define FAMILY_RISE				1.5						/* and such a rise */
#define COOLING_DRAWS			2						/* of a step, of which the best counts */
#define USE_DRAWS				32						/* that look for a use worth flipping */
#define FLIP_SHARE				0.5						/* of the work on flips, for cycles */

/* improve: meeting in the middle */
#define MIDDLE_LEAD				12						/* times the work of a proof that is far from done */
#define FIRST_HALF_SIZE			TUNED(5, 2)				/* units of partners */
#define FIRST_WAYS				TUNED(128, 2)			/* of a half that are listed */
#define MOST_WAYS				TUNED((1 << 19), 64)	/* the same, in the end */
#define MEETING_WORK			TUNED(100, 100000)		/* for each of those */
#define CELL_WIDTH				4.0						/* of the grid, in boxes */
#define SPLIT_WAYS				2e9						/* of a half, for all splits to be tried */
#define SHARED_WAYS				TUNED(3e7, 1e4)			/* the same, with partners to spare */

/* mixing and kits */
#define MIXING_HEAT				0.15					/* the temperature; a kit at the bar has energy 1 */
#define REHEATING				10						/* times that, after a stall */
#define STALL_SHARE				0.2						/* of the work without success, that is a stall */
#define PROPOSAL_MARGIN			5						/* times a kit's usual square, for a trade to be weighed */
#define MENDING_DRAWS			5						/* all steps but one in so many are for kits over the bar */
#define WEIGHT_RISE				0.01					/* of such a kit, after a step that fails */
#define WEIGHT_MEMORY			0.995					/* of that, from review to review */
#define REVIEW_SPACING			8						/* work between two reviews, over that of one */
#define YIELD_PATIENCE			20						/* one part in so many of the work, for more kits */
#define MIXING_LEAD				12						/* times the work of a proof that is far from done */
#define MIXING_GAP				0.001					/* above which a large table gets that lead */
#define MOST_WAYS_OF_PART		32						/* in a table of pairs */
#define COPY_DRIFT				0.2						/* of a factor, before the values are copied anew */
#define TACTIC_TURN				20000					/* work between two choices of a tactic */
#define TACTIC_MEMORY			0.995					/* of its record, from turn to turn */
#define TACTIC_SHARE			0.03					/* of the work, that any tactic gets */
#define MIXING_SLICE			TUNED(300000, 2000)		/* work between offers, in the end */
#define FIRST_PROVING			TUNED(200000, 2000)		/* work of the first try, beside its listing */
#define PROVING_SHARE			0.25					/* of the mixer's work, for listing and packing */
#define SURE_PROVING_SHARE		8.0						/* the same, for two bins or few kits */
#define FEW_KITS				20000					/* that the parts could make */
#define LISTED_KITS				200000					/* that one packing may choose from */
#define LISTED_HALVES			TUNED(2000000, 8)		/* values of the half kits in a tree */
#define KD_LEAF					TUNED(8, 2)				/* points in a leaf of a tree */

/* points */
#define TREE_AXES				12						/* up to which a tree passes over any points */
#define PLANE_SAMPLES			32						/* points from which a node's slopes are taken */
#define FIRST_PARTNERS			TUNED(8, 1)				/* that a point starts with */
#define LATER_PARTNERS			TUNED(6, 1)				/* that a pass adds */
#define GAUGE_BATCH				TUNED(8, 2)				/* points that read a cloud together */
#define PATH_UNITS				TUNED(16, 2)			/* a point, up to which paths beat pivots */
#define REWARD_RISE				8						/* for a unit, until the flow is the largest */
#define MOST_PARTNERS			256						/* that one search adds */
#define COARSEST_POINTS			TUNED(40, 3)			/* of a layer */

/* strategy and questions */
#define STAGE_SHARE				0.75					/* of the time left, for a stage that others follow */
#define CONFLICT_SHARE			0.2						/* of that, for one search without some rules */
#define MENDING_SHARE			0.15					/* and for one near a start that is not legal */
#define MENDING_GAP				0.002					/* at which that ends */
#define TIE_WEIGHT				300						/* an ignored cost gets one part in so many */
#define BUDGET_WORK				TUNED(200000000, 5000)	/* on meeting the budgets alone, at least */
#define TIE_SOLVES				3						/* each with such a part of the last */
#define GROUP_TIE_WORK			TUNED(1000000, 20000)	/* under totals_by, at least */
#define LIMIT_TIE_WORK			200000000				/* under other side rows, at least */
#define END_TIE_WORK			TUNED(200000000, 20000)	/* at a front's end, before the clock counts */
#define THRESHOLD_SAMPLES		TUNED(255, 3)			/* values for a bottleneck's next probe */
#define RANKED_TIES				TUNED(2000, 200)		/* past the last rank, to order them */
#define FRONT_STEP_WORK			TUNED(1000000, 100)		/* about what a search for a point takes */
#define ZONE_SWEEP_WORK			TUNED(300000, 100)		/* that a sweep's first pass aims at */
#define ZONE_PASS_WORK			TUNED(20000000, 300)	/* after which a pass gives up */
#define SUPPORT_RIVALS			8						/* for each cost, that are remembered */

/* clang-format on */

#endif /* VA_TUNING_H */
