// Package falsegrants tests missed and false DCIs in a running cell, and the remedies for them.
package falsegrants
