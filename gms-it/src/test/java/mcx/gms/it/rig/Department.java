package mcx.gms.it.rig;

import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * An agency on a server, with an admin of its own.
 *
 * @param name is in each of its IDs
 */
public record Department(String name, Admin admin) {
    /** No other test has its name. */
    public static Department create(Admin serverWide, String prefix) {
        String name = prefix + UUID.randomUUID().toString().substring(0, 6);
        serverWide
                .send(
                        "PUT",
                        "agencies/" + name,
                        "{'groupIds':['sip:%1$s-*@example.com'],'userIds':['sip:*@%1$s.example']}".formatted(name))
                .expect(201);
        return new Department(name, serverWide.newOperator(name, "{'role':'admin','agency':'" + name + "'}"));
    }

    public String user(String part) {
        return "sip:" + part + "@" + name + ".example";
    }

    public String group(String part) {
        return "sip:" + name + "-" + part + "@example.com";
    }

    /** Creates a group as the agency's admin, and gives its ID. */
    public String createGroup(String part, String... members) {
        String id = group(part);
        admin.send("POST", "groups", "{'group':'" + id + "','name':'" + name + " " + part + "'}")
                .expect(201);
        Stream.of(members).forEach(member -> add(id, member).expect(204));
        return id;
    }

    public Message add(String group, String user) {
        return admin.send("PUT", "groups/" + group + "/members/" + user, "{}");
    }

    public Message share(String group, Department guest, String json) {
        return admin.send("PUT", "groups/" + group + "/shares/" + guest.name, json);
    }

    public Message endShare(String group, Department guest) {
        return admin.send("DELETE", "groups/" + group + "/shares/" + guest.name);
    }

    public Message patch(String... groups) {
        return admin.send("POST", "patches", "{'constituents':['" + String.join("','", groups) + "']}");
    }

    public List<String> members(String group) {
        return admin.list("groups/" + group + "/members", "user");
    }
}
