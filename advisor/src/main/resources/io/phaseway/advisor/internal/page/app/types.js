/**
 * @file The shapes of the service's answers. Only type checkers read this file.
 *
 * @typedef {object} Atlas
 * @property {string} id
 * @property {string} timezone
 * @property {string[]} kinds of vehicle, the default first
 * @property {string} [tiles]
 * @property {string} [credit]
 * @property {boolean} geographic
 * @property {number} edge_count
 * @property {string[]} edges
 * @property {string[]} names
 * @property {string[]} classes
 * @property {string[]} from
 * @property {string[]} to
 * @property {number[][]} shapes
 * @property {number[]} major
 *
 * @typedef {object} Trip
 * @property {string} vehicle
 * @property {string} trip
 * @property {string} status
 * @property {boolean} [overlapped]
 * @property {boolean} [waiting]
 * @property {string} [silent_since]
 * @property {string} [node]
 * @property {string} [edge]
 * @property {number} along
 * @property {number} [on_time_probability]
 * @property {number} [spare_s]
 * @property {number} [stops_left]
 * @property {number} [stops_at_risk]
 * @property {string[]} [route]
 *
 * @typedef {{trips: number, tours: number, likely_late: number, silent: number, stops_left: number, expected_late_stops: number}} Totals
 * @typedef {{network: string, at: string, totals: Totals, matching: number, trips: Trip[]}} Fleet
 * @typedef {{edge: string, on_time_probability?: number, expected_remaining_s: number}} Option
 *
 * @typedef {{lat: number, lon: number}} Position
 * @typedef {string | Position | {edge: string}} Place a junction's id, a point, or the end of an edge
 * @typedef {Position & {edge: string, off_m: number}} Snap where a position was placed on a road
 *
 * @typedef {{type: string, modifier?: string, exit?: number, edge: string, distance_m: number}} Instruction
 *
 * @typedef {object} Advice
 * @property {string} vehicle
 * @property {string} trip
 * @property {string} at
 * @property {string} status
 * @property {string} [reason]
 * @property {string} [action]
 * @property {string} [recheck_at]
 * @property {string} [at_node]
 * @property {string} [after_edge]
 * @property {string} [deadline]
 * @property {string[]} [route]
 * @property {number} [on_time_probability]
 * @property {number} [expected_remaining_s]
 * @property {{p10: string, p50: string, p90: string}} [arrival]
 * @property {Option[]} [options]
 * @property {string} [basis]
 * @property {string} [kind]
 * @property {Instruction} [instruction]
 * @property {Snap} [origin_point]
 * @property {Snap} [destination_point]
 * @property {string} [next_stop]
 * @property {number} [expected_late_stops]
 * @property {Stop[]} [stops]
 * @property {{destination?: Place, departure?: string}} [tour]
 * @property {boolean} [set_off]
 *
 * @typedef {object} Stop
 * @property {string} stop
 * @property {string} status
 * @property {number} [on_time_probability]
 * @property {{p10: string, p50: string, p90: string}} [arrival]
 * @property {string} [arrived_at]
 * @property {string} [left_at]
 * @property {string} [evidence]
 * @property {string} [earliest]
 * @property {string} [deadline]
 * @property {string} [node]
 * @property {number} [lat]
 * @property {number} [lon]
 * @property {boolean} [break]
 * @property {number[]} [delivery]
 * @property {number[]} [pickup]
 * @property {string[]} [skills]
 * @property {string} [customer]
 * @property {Record<string, unknown>} [data]
 * @property {string[]} [route]
 * @property {string} [reason]
 *
 * @typedef {{concern: string, vehicle: string, trip: string, stop?: Stop, silent_since?: string, stops_left?: number}} Concern
 * @typedef {{at: string, matching: number, items: Concern[]}} Attention
 * @typedef {Stop & {vehicle: string, promised_at?: string, promised_probability?: number}} VisitRow
 *
 * @typedef {object} PlannedTour
 * @property {string} vehicle
 * @property {string} departure
 * @property {string} [shift_end]
 * @property {number[]} load
 * @property {number[]} [capacity]
 * @property {Stop[]} stops
 * @property {{p50: string}} [finish]
 * @property {string[]} [finish_route]
 * @property {number} [on_time_probability] that of ending within the shift
 * @property {{at: string, origin: Place, destination?: Place}} event
 *
 * @typedef {object} Plan
 * @property {string} at
 * @property {PlannedTour[]} tours
 * @property {{stop: string, reason: string, detail: string, place?: Place}[]} unassigned
 * @property {string[]} unused_vehicles
 * @property {string[]} notes
 * @property {number} expected_late_stops
 * @property {number} expected_driving_s
 *
 * @typedef {object} Offer
 * @property {string} vehicle
 * @property {string} trip
 * @property {string} [after_stop]
 * @property {number} [on_time_probability]
 * @property {number} added_driving_s
 * @property {number} added_late_stops
 * @property {{p50: string}} arrival
 * @property {{stop: string, before: number, after: number}[]} affected
 * @property {object} event
 * @property {object} [release]
 *
 * @typedef {{candidates: Offer[], refused: {vehicle: string, detail: string}[]}} Assignment
 *
 * @typedef {{at: string, on_time_probability?: number, expected_remaining_s?: number, rerouted: boolean}} Moment
 * @typedef {{at: string, summary: Trip, advice: Advice, past?: {points: Moment[], driven: string[]}, fixes: Position[]}} TripView
 *
 * @typedef {object} EdgeReport
 * @property {string} edge
 * @property {string} from
 * @property {string} to
 * @property {number} observations
 * @property {number} mean_s
 * @property {number} usual_mean_s
 * @property {number[]} quantiles_s
 * @property {{edge: string, correlation: number}[]} next
 * @property {{from_s: number, to_s: number, observed: number, fitted: number}[]} histogram
 * @property {{step_s: number, weekday_mean_s: number[], weekend_mean_s: number[]}} profile
 *
 * @typedef {object} Outlook
 * @property {number} budget_s
 * @property {Advice} advice
 * @property {{budget_s: number, advised: number, fixed: number}[]} curve
 *
 * @typedef {{edges: string[], probability_fastest: number, mean_if_fastest_s: number}} Alternative
 *
 * @typedef {object} Conditions
 * @property {{edge: string, at: string, cause: string, until?: string}[]} closed
 * @property {{edge: string, at: string, from: string, until?: string}[]} planned
 * @property {{edge: string, probability_closed: number}[]} doubtful
 * @property {{node: string, state?: string, edges: {edge: string}[]}[]} sites
 *
 * @typedef {{trips: number, promised: number, observed: number}} Band
 *
 * @typedef {object} Status
 * @property {string} state
 * @property {string[]} problems
 * @property {string} [fleet_time]
 * @property {{received: number, duplicate: number, rejected: number}} events
 * @property {Record<string, number>} rejections
 * @property {{telemetry: number}} lag
 * @property {{observations: number, age_s?: number}} model
 * @property {{in_demand: number, age_s: number}} policies
 * @property {Promised & {kept_to_advice: Promised}} calibration
 *
 * @typedef {{trips: number, promised?: number, observed?: number, bands: Band[]}} Promised
 *
 * @typedef {{at: string, rejection: {reason: string, detail: string, original?: string}}} Rejected
 * @typedef {{trips: number, on_time: number, mean_s: number}} Group
 *
 * @typedef {object} Demo
 * @property {number} speed
 * @property {Group} advised
 * @property {Group} control
 * @property {Group} fixed
 * @property {number} [promised]
 * @property {{edge: string, until: string}[]} jams
 * @property {string[]} closed
 * @property {string} [news]
 */
export {};
