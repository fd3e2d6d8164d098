"""What users store and type: scenario files, links, Galileo fault trees and numbers."""
