from pages.frame.model_page import model_page
from pages.views.shared_spare import VIEW

model_page(VIEW)
