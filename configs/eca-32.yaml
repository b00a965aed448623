# The default UEs on 32 carriers, where false grants and large codebooks matter.
extends: default
name: eca-32
scells: {count: 31}
