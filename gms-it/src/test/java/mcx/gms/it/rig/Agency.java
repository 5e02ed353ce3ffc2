package mcx.gms.it.rig;

import java.util.List;
import java.util.UUID;

/** One of two providers with a server each. Both trust the other's GMS and participating function. */
public record Agency<S extends ServerUnderTest>(String domain, S server) {
    public static final String POLICE = "mcptt-op.gov";
    public static final String COMPANY = "mcptt-city1.net";

    /** The settings that name its server and its partner, {@code other}, but for the way to that partner's XCAP root. */
    public List<String> settings(Agency<?> partner, int partnerSipPort) {
        return List.of(
                "gms.groups.domains=" + domain,
                "gms.psi.gms=" + gms(),
                "gms.psi.participating=" + id("pf"),
                "gms.psi.controlling=" + id("cf"),
                "gms.auth.group-servers=" + partner.gms(),
                "gms.auth.mcs-servers=" + id("mcs") + "," + partner.id("mcs"),
                "gms.auth.participating-functions=" + partner.id("pf"),
                "gms.partners=other",
                // Each takes the other for the owner of the third domain.
                "gms.partners.other.group-ids=sip:*@" + partner.domain + ",sip:*@nowhere.example",
                "gms.partners.other.gms-psi=" + partner.gms(),
                "gms.partners.other.controlling-psi=" + partner.id("cf"),
                "gms.partners.other.sip-route=sip:127.0.0.1:" + partnerSipPort);
    }

    public void addDispatcher() {
        server.sql("insert into user_profile (mcptt_id, allow_regroup) values (?, true)", dispatcher());
    }

    public String id(String name) {
        return "sip:" + name + "@" + domain;
    }

    public String gms() {
        return id("gms");
    }

    public String dispatcher() {
        return id("mcptt-id-A1");
    }

    public KeyRing keysOf(String user) {
        return new KeyRing(user, server, gms());
    }

    public String token(String user) {
        return server.token(user);
    }

    public Xcap as(String user) {
        return new Xcap(server).bearer(token(user));
    }

    public String newUser() {
        return id("user-" + UUID.randomUUID());
    }

    public GroupXml unsaved(String... members) {
        return GroupXml.of(members).id(id("tg-" + UUID.randomUUID()));
    }

    public GroupXml create(GroupXml group) {
        as(id("owner")).put(group.in(id("owner")), group).expect(201);
        return group;
    }

    public void replace(GroupXml group) {
        as(id("owner")).put(group.byGroupId(), group).expect(200);
    }

    public Message read(GroupXml group) {
        return as(id("mcs")).get(group.byGroupId());
    }

    public List<String> marks(GroupXml group) {
        return Gmop.marksIn(read(group));
    }

    public Message form(GroupXml temporary) {
        return Gmop.form(as(dispatcher()), dispatcher(), temporary);
    }

    public Message tearDown(GroupXml temporary) {
        return as(dispatcher()).delete(temporary.in(dispatcher()));
    }

    public double unfinished() {
        return server.metric("gms_regroups_unfinished");
    }
}
