package mcx.gms.agency;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.GroupId;

/** Keeps the agencies, and what they share. Writes join the running transaction. */
public interface AgencyStore {
    Agencies agencies();

    /** Gives the agencies, and keeps others who call this waiting until the transaction ends. */
    Agencies lock();

    void save(Agency agency);

    void remove(AgencyName name);

    /** Also those whose time is up, until they are ended. */
    List<Share> sharesWith(AgencyName guest);

    /** Also those whose time is up, until they are ended. */
    List<Share> sharesOf(Collection<GroupId> groups);

    void save(Share share);

    /** Those of all agencies. */
    List<Share> shares();

    void end(Share share);

    /** The agencies with which the group was shared, and is no longer. */
    Set<AgencyName> formerGuests(GroupId group);
}
