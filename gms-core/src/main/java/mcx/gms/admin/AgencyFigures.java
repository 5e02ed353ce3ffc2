package mcx.gms.admin;

import java.util.Map;
import mcx.gms.agency.Jurisdiction;

/** Counts what one agency has, for its overview. */
public interface AgencyFigures {
    /** By the names of the gauges that count the same for the whole server. A costly count may be some seconds old. */
    Map<String, Double> of(Jurisdiction jurisdiction);
}
