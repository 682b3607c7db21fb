/* The XML namespaces that SVG files and batten XML use. */
#ifndef BT_SVG_NAMESPACES_H
#define BT_SVG_NAMESPACES_H

#define BT_SVG_NAMESPACE "http://www.w3.org/2000/svg"
#define BT_XLINK_NAMESPACE "http://www.w3.org/1999/xlink"
#define BT_XML_NAMESPACE "http://www.w3.org/XML/1998/namespace"
#define BT_INKSCAPE_NAMESPACE "http://www.inkscape.org/namespaces/inkscape"
#define BT_BATTEN_NAMESPACE "urn:batten:1"

#endif
