package mcx.gms.group;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.namespace.QName;
import mcx.gms.identity.McpttId;
import mcx.gms.xml.XmlEdits;
import mcx.gms.xml.XmlElement;
import mcx.gms.xml.XmlText;

/**
 * Edits the users that a group's rules name, so that the one who goes gains nothing by it. A name can also withhold: in
 * an {@code except}, and in any rule beside one for {@code other-identity}, which applies to whom no rule names.
 */
final class NamedInRules {
    private static final QName IDENTITY = GroupNames.policy("identity");
    private static final QName ONE = GroupNames.policy("one");
    private static final QName EXCEPT = GroupNames.policy("except");
    private static final QName OTHER_IDENTITY = new QName(GroupNames.OMA_POLICY_NS, "other-identity");

    private final Group group;
    private final XmlEdits edits;
    private final List<XmlElement> rules;

    NamedInRules(Group group, XmlEdits edits) {
        this.group = group;
        this.edits = edits;
        this.rules = rules(group.service());
    }

    /** The elements by which a rule grants something to the user. */
    static Stream<XmlElement> granting(XmlElement service, McpttId user) {
        return rules(service).stream()
                .filter(NamedInRules::grants)
                .flatMap(rule -> ones(rule).stream())
                .filter(one -> names(one, Set.of(user)));
    }

    /** The users to whom a rule grants something by name. */
    static Stream<McpttId> granted(XmlElement service) {
        return rules(service).stream()
                .filter(NamedInRules::grants)
                .flatMap(rule -> ones(rule).stream())
                .flatMap(one -> id(one).stream());
    }

    /** A rule that would name nobody goes as a whole, since some readers take an empty condition to be true. */
    void forget(Set<McpttId> users) {
        for (XmlElement rule : rules.stream().filter(NamedInRules::grants).toList()) {
            List<XmlElement> gone =
                    ones(rule).stream().filter(one -> names(one, users)).toList();
            if (!gone.isEmpty() && gone.size() == items(rule).size()) {
                edits.remove(rule);
            } else {
                gone.forEach(edits::remove);
            }
        }
        keepFromOtherIdentity(users);
    }

    /** Withholds from the spare what is withheld from the user. What is {@link #granting} is left to be renamed. */
    void prepare(McpttId old, McpttId spare) {
        for (XmlElement rule : rules) {
            if (!grants(rule)) {
                addBeside(ones(rule), old, spare);
            } else if (ones(rule).stream().anyMatch(one -> names(one, Set.of(spare)))) {
                ones(rule).stream().filter(one -> names(one, Set.of(old))).forEach(edits::remove);
            }
            items(rule).forEach(many -> addBeside(many.children(EXCEPT), old, spare));
        }
        keepFromOtherIdentity(Set.of(old));
    }

    private void addBeside(List<XmlElement> siblings, McpttId old, McpttId spare) {
        if (siblings.stream().noneMatch(each -> names(each, Set.of(spare)))) {
            siblings.stream()
                    .filter(each -> names(each, Set.of(old)))
                    .findFirst()
                    .ifPresent(found ->
                            edits.insertAfter(found, naming(found.parent().orElseThrow(), found.name(), spare)));
        }
    }

    /** Names those who leave the list or a rule in a new rule that grants nothing, if the group has use for one. */
    private void keepFromOtherIdentity(Set<McpttId> users) {
        if (rules.stream().noneMatch(rule -> grants(rule) && rule.anywhere(each -> each.is(OTHER_IDENTITY)))) {
            return;
        }
        Set<McpttId> granted = named(NamedInRules::grants);
        Set<McpttId> withheld = named(rule -> !grants(rule));
        XmlElement last = rules.get(rules.size() - 1);
        XmlElement ruleset = last.parent().orElseThrow();
        String ones = users.stream()
                .filter(user -> (group.members().contains(user) || granted.contains(user)) && !withheld.contains(user))
                .map(user -> naming(ruleset, ONE, user))
                .collect(joining());
        if (!ones.isEmpty()) {
            String conditions =
                    XmlEdits.element(ruleset, GroupNames.CONDITIONS, "", XmlEdits.element(ruleset, IDENTITY, "", ones));
            edits.insertAfter(
                    last, XmlEdits.element(ruleset, last.name(), XmlText.attribute("id", freeRuleId()), conditions));
        }
    }

    private String freeRuleId() {
        Set<String> taken = rules.stream()
                .map(rule -> rule.attribute("id").orElse("").trim())
                .collect(Collectors.toSet());
        return IntStream.rangeClosed(1, taken.size() + 1)
                .mapToObj(number -> "removed-" + number)
                .filter(id -> !taken.contains(id))
                .findFirst()
                .orElseThrow();
    }

    private Set<McpttId> named(Predicate<XmlElement> inRule) {
        return rules.stream()
                .filter(inRule)
                .flatMap(rule -> ones(rule).stream())
                .flatMap(one -> id(one).stream())
                .collect(Collectors.toSet());
    }

    private static String naming(XmlElement scope, QName name, McpttId user) {
        return XmlEdits.element(scope, name, XmlText.attribute("id", user.uri()), "");
    }

    private static List<XmlElement> rules(XmlElement service) {
        return service.children(GroupNames.RULESET).stream()
                .flatMap(ruleset -> ruleset.children().stream())
                .toList();
    }

    /** Whether it has an action or a transformation that is not plainly false. */
    private static boolean grants(XmlElement rule) {
        return rule.children().stream()
                .filter(part -> !part.is(GroupNames.CONDITIONS))
                .flatMap(part -> part.children().stream())
                .anyMatch(permission ->
                        !permission.text().equals("false") && !permission.text().equals("0"));
    }

    /** What the rule's identity condition holds. A valid rule has at most one. */
    private static List<XmlElement> items(XmlElement rule) {
        return rule.child(GroupNames.CONDITIONS)
                .flatMap(conditions -> conditions.child(IDENTITY))
                .map(XmlElement::children)
                .orElse(List.of());
    }

    private static List<XmlElement> ones(XmlElement rule) {
        return items(rule).stream().filter(item -> item.is(ONE)).toList();
    }

    private static boolean names(XmlElement item, Set<McpttId> users) {
        return id(item).filter(users::contains).isPresent();
    }

    private static Optional<McpttId> id(XmlElement item) {
        return item.attribute("id").map(String::trim).flatMap(McpttId::tryParse);
    }
}
