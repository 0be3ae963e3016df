package dev.portfolio.internal.model.io.solution;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.Model;
import java.io.StringReader;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** Reads a point from CPLEX's .sol and .mst files. */
public final class PointXml {
    private static final Pattern OPENING = Pattern.compile("\\s*<(\\?xml|CPLEX|variables)");

    private PointXml() {}

    public static boolean recognises(String text) {
        return OPENING.matcher(text).lookingAt();
    }

    public static SavedPoint read(String file, String text, Model model) {
        NamedValues values = new NamedValues(file, model);
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        int solutions = 0;
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(new StringReader(text.stripLeading()));
            while (xml.hasNext()) {
                String element = xml.next() == XMLStreamConstants.START_ELEMENT ? xml.getLocalName() : "";
                solutions += element.equals("variables") ? 1 : 0;
                if (element.equals("variable") && solutions <= 1) {
                    int line = xml.getLocation().getLineNumber();
                    String name = xml.getAttributeValue(null, "name");
                    String value = xml.getAttributeValue(null, "value");
                    if (name == null || value == null) {
                        throw values.error(
                                line, "a variable lacks its name or its value. Write the file again, with names.");
                    }
                    values.add(line, name, value);
                }
            }
        } catch (XMLStreamException e) {
            String place =
                    e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNumber();
            throw new InputException(file + place + ": this XML is truncated or damaged. Copy or write it again.", e);
        }
        if (solutions > 1) {
            values.warn(file + " holds " + solutions + " solutions. The first is used.");
        }
        return values.point();
    }
}
